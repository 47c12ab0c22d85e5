"""The short print: one guide with all that a class has in common, and a slip for each student with the rest."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from reportlab.platypus import Flowable, KeepTogether, PageBreak

from generator.handout import sheet
from generator.pdf import blocks
from generator.pdf.document import NOTE, SUBHEADING, bullets, heading, letterhead, masthead, paragraph, running_line
from generator.pdf.pages import build, build_evenly
from solutions.figures.charts import Chart, pictures
from solutions.model.assignment import Task
from solutions.model.method import Method
from solutions.model.solver import Solution
from solutions.records.identity import Identity
from templates.language import Language
from variants.messages import Text, _

GUIDE = _("Guide for the whole class")


def common_figures(tasks: Sequence[Task]) -> dict[Method, frozenset[int]]:
    """For each method, the places of the figures that are the same in all its tasks."""
    found = {}
    for method in dict.fromkeys(task.method for task in tasks):
        first, *others = (task.inputs for task in tasks if task.method is method)
        varied = {key for key in first if any(other[key] != first[key] for other in others)}
        figures = enumerate(method.all_figures)
        found[method] = frozenset(place for place, each in figures if varied.isdisjoint(method.reached(each.rule)))
    return found


def guide(tasks: Sequence[Task], identity: Identity, shares: Sequence[Text]) -> bytes:
    """Where variants differ in their steps, each kind has its own pages."""
    say, story, common = Language(identity.language), list[Flowable](), common_figures(tasks)
    title, head = say(tasks[0].assignment.title), replace(identity.head, deadline=None, opens=None, closes=None)
    for method, places in common.items():
        own = [task for task in tasks if task.method is method]
        solution, figures = Solution(own[0]), method.all_figures
        shown = {
            each: pictures([each], solution) if place in places and not each.worked else []
            for place, each in enumerate(figures)
        }
        if story:
            story.append(PageBreak())
        else:
            story += letterhead(say(GUIDE), title, head, say)
            story.append(paragraph(say(_("Your own data are on your slip.")), NOTE))
            story += sheet.rules(method, identity.marking, shares, say)
        if len(common) > 1:
            names = tuple(sorted({task.variant for task in own}, key=lambda name: (len(name), name)))
            story.append(paragraph(say(_("For the variants {variants}", variants=names)), SUBHEADING))
        story += [paragraph(say(text)) for text in method.statement]
        story += [KeepTogether(blocks.inline(it, say)) for each in method.figures for it in shown[each]]
        if method.assumptions:
            story += [*heading(say(_("Assumptions"))), *bullets(map(say, method.assumptions))]
        story += [*sheet.steps(solution, identity.marking, shown, say), sheet.credit(own[0], say)]
        story += sheet.charts_to_read(own[0], [it for each in shown.values() for it in each], say)
    return build_evenly(story, title=title, footer=f"{title} · {say(GUIDE)}", say=say)


def slip(task: Task, identity: Identity, link: str, ways: Sequence[Text], common: Collection[int]) -> bytes:
    say, solution, method = Language(identity.language), Solution(task), task.method
    figures = (each for place, each in enumerate(method.all_figures) if place not in common and not each.worked)
    own = pictures(figures, solution)
    story = masthead(say(_("Your data. The method is in the class's guide.")), task, identity, say)
    story += blocks.given_data(task, say)
    story += [KeepTogether(blocks.inline(each, say)) for each in own if not isinstance(each, Chart)]
    story += bullets(say(remark) for rule in method.remarks if (remark := rule.apply(solution)))
    story += sheet.ways_to_hand_in(link, ways, say)
    story += [*sheet.charts_to_read(task, own, say), *sheet.charts_to_draw_on(task, identity, say)]
    return build(story, title=say(task.assignment.title), footer=running_line(task, identity, say), say=say)
