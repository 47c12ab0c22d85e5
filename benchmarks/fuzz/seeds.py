"""Small sound inputs that use every feature which a parser knows. All people in them are made up."""

import json
from base64 import urlsafe_b64decode
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZIP_DEFLATED
from zlib import decompress

from benchmarks.fuzz.mutations import bundled, parts_of, zipped
from hydrograde.store.archives import MANIFEST
from hydrograde.store.record.course import DATABASE, Course
from hydrograde.store.tables.submissions import receive
from solutions.assignments import built_in
from solutions.records.identity import Identity
from solutions.records.outline import solved_outline
from solutions.records.scoring import Marking
from solutions.records.task_code import encode
from templates.language import Language
from variants.students import Student

CELLS = """<row r="1"><c r="A1" s="1"><v>45000.5</v></c><c s="2"><v>0.43</v></c><c r="C1" s="3"><v>42</v></c></row>
<row hidden="1"><c t="s"><v>0</v></c><c t="s"><v>1</v></c><c t="b"><v>1</v></c><c t="e"><v>#N/A</v></c></row>
<row r="3"><c r="A3"><f t="shared" si="0">$A1*B$1+'S 1'!C2&amp;"A1"</f><v>0</v></c><c r="B3"><f si="0"/></c>
<c t="d"><v>2026-05-01T00:00</v></c><c t="str"><f>A1</f><v>a_x000D_</v></c>
<c t="inlineStr"><is><t>1,5 л/с</t></is></c></row>"""
ODS_CELLS = """<table:table-row table:number-rows-repeated="2" table:visibility="filter">
<table:table-cell office:value-type="float" office:value="42" table:number-columns-repeated="2"><text:p>0042</text:p>
</table:table-cell><table:table-cell office:value-type="percentage" office:value="0.4" table:formula="of:=[.A1]"/>
<table:table-cell office:value-type="date" office:date-value="2026-05-01"/></table:table-row><table:table-row>
<table:table-cell office:value-type="string" table:number-rows-spanned="2" table:number-columns-spanned="2">
<text:p>2·10<text:span text:style-name="up">5</text:span><text:s text:c="2"/>Па<text:tab/><text:line-break/></text:p>
</table:table-cell><table:covered-table-cell/><table:table-cell office:value-type="boolean" office:boolean-value="1"/>
<table:table-cell table:formula="of:=1/0"><text:p>#DIV/0!</text:p></table:table-cell>
<table:table-cell table:formula="of:=TRUE()"/><table:table-cell table:formula="of:=[.A2]"/></table:table-row>"""
LISTS = (
    "name,group,variant,email,record book\nSample Ann,G-1,1,a@example.org,0012\nSample Bob,,2,,13\nSample Ann,G-1,1,,",
    "Список группы ГМ-21\n№,Фамилия,Имя,Отчество,Вариант,Примечание\n1,Образцов,Иван,Петрович,3,староста\n"
    "2,Пробная,Анна,Ильинична,4,отчислена\nГруппа ГМ-22\n1,Тестов,Олег,Ильич,5,\nИтого: 3\nДекан,Примеров П. П.",
    "Група ГМ-21\n1. Зразок Іван Петрович\n2. Пробна Ганна\n\nГМ-22\n1) Тестовий О. І.\n- Приклад Мар'яна (староста)",
    "№,ПІБ,Група,,№,ПІБ,Група\n1,Зразок Іван,ГМ-1,,1,Пробна Ганна,ГМ-2\n2,Тестовий Олег,ГМ-1,,2,Приклад Ольга,ГМ-2",
    "1,Образцов Иван,ГМ-21,210012,a@example.org\n2,Пробная Анна,ГМ-21,210013,b@example.org\n3,Тестов Олег,ГМ-22,7,",
    "First name,Last name,ID number,Email address,Groups\nAnn,Sample,1,a@example.org,G-1\nBob,Trial,2,,G-2",
    "ГМ-21,ГМ-22\nОбразцов Иван,Пробная Анна\nТестов Олег,Примерова Ольга",
)


def xlsx() -> Iterator[bytes]:
    for options in ("", '<workbookPr date1904="1"/><calcPr fullCalcOnLoad="1" calcCompleted="1"/>'):
        yield from _also_packed(_workbook(CELLS, options))


def ods() -> Iterator[bytes]:
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "style")
    )
    content = f"""<office:document-content {spaces}>
<style:style style:name="up"><style:text-properties style:text-position="super 58%"/></style:style>
<style:style style:name="off"><style:table-properties table:display="false"/></style:style><office:spreadsheet>
<table:table table:name="S 1">{ODS_CELLS}<table:named-expression table:name="b" table:expression="of:=[$T.$B$2]"/>
</table:table><table:table table:name="T" table:style-name="off"/>
<table:named-range table:name="ans_a" table:cell-range-address="$'S 1'.$A$1:.$B$2"/>
</office:spreadsheet></office:document-content>"""
    yield from _also_packed(bundled({"META-INF/manifest.xml": "<manifest><entry/></manifest>", "content.xml": content}))


def numbers() -> Iterator[bytes]:
    typed = (
        "Q ≈ 1 200,5·10⁻³ л/с|1,234.5 kPa|1.234,5 м³/ч|-2.5e-3 m3/s|около 43,6 %|N = 2·600 W = 1.2 kW|10^(-3) Па|"
        "37,969|0,000 012 м2|5 мая|01.05.2026|1450 об/мин|20 °C|3 кгс/см²|1½|ЦНС 300-360|так|Q = 5; H = 12|12 л.с."
    )
    return (text.encode() for text in typed.split("|"))


def rosters() -> Iterator[bytes]:
    for text, encoding, mark in zip(LISTS, ("utf-8-sig", "cp1251", *["utf-8"] * 4, "utf-16"), ",;,\t,,;", strict=True):
        rows = [line.split(",") for line in text.splitlines()]
        yield text.replace(",", mark).encode(encoding)
        yield _workbook("".join(map(_row, rows)), "")
        yield _document(rows)
    yield b'sep=;\r\n"name";"group"\r\n"Sample ""A""";G-1\r\n'
    yield zipped(parts_of(_document([["Name", "Group"], ["Sample Ann", "G-1"]])), ZIP_DEFLATED)


def task_codes() -> Iterator[bytes]:
    """The JSON inside a code, and one whole code."""
    for key in ("piston-speed", "pump-network", "control-valve"):
        assignment = built_in(key)
        task = assignment.task(next(iter(assignment.variants)))
        marking = Marking(tolerances={"head": 2}, weights={"head": 3}, accuracy_points=10)
        identity = Identity.of(task, student=Student("Зразок Іван", "G-1"), marking=marking, student_id=7)
        code = encode(replace(identity, outline=solved_outline(task)) if key == "piston-speed" else identity)
        yield decompress(urlsafe_b64decode(code.split(".")[1] + "=="))
    yield code.encode()


def worksheets() -> Iterator[bytes]:
    english = (
        'Identifier,"Full name","Email address",Status,Grade,"Maximum Grade","Grade can be changed",'
        '"Last modified (submission)","Last modified (grade)","Feedback comments"\r\n'
        '"Participant 7","Sample Ann",a@example.org,"Extension granted until: Saturday, 26 December 2026, 8:15 PM",,'
        '15.00,Yes,"December 2, 2026, 9:05 AM",2026-12-03 10:00,"<p>A ""b""\n</p>"\r\n'
        "Participant 8,Sample Bob,,Draft,3.50,15.00,No,-,-,\r\n"
    )
    russian = (
        "Идентификатор;Полное имя;Индивидуальный номер;Статус;Оценка;Максимальная оценка;Оценка может быть изменена;"
        "Последнее изменение (ответ);Последнее изменение (оценка)\n"
        "Участник7;Образец Один;123;Черновик;1,5;15,00;Да;02.12.2026 09:05;среда, 2 декабря 2026, 10:00\n"
    )
    yield from (english.encode(), english.encode("utf-8-sig"), b"Identifier\tGrade\tMaximum grade\n1\t\t10")
    yield from (russian.encode(encoding) for encoding in ("utf-8", "cp1251", "utf-16"))


def backups() -> Iterator[bytes]:
    """The target puts the true checksums in place of the `*`."""
    with TemporaryDirectory() as scratch, Course(Path(scratch), create_in=Language("en")) as course:
        receive(course, "a.xlsx", b"work")
        course.db.executescript("PRAGMA page_size = 512; VACUUM")
        record = course.db.serialize()
    manifest = json.dumps({"format": 1, "made": "2026-12-01T10:00:00+00:00", "files": "*"}, separators=(",", ":"))
    files = {"course.toml": "format = 1", "submissions/a.xlsx": "work", "own/a.py": "", "own/b/": ""}
    yield bundled({MANIFEST: manifest, **files, DATABASE: record})
    # The record takes most mutations, so here it is left for the target to add.
    yield bundled({MANIFEST: manifest, **files})
    yield bundled({MANIFEST: manifest.replace('"*"', '{"course.sqlite":"*","a/b":"*"}'), "a/b": "c"})


def _also_packed(bundle: bytes) -> Sequence[bytes]:
    return bundle, zipped(parts_of(bundle), ZIP_DEFLATED)


def _relations(**targets: str) -> str:
    links = (f'<Relationship Id="{kind}" Type="r/{kind}" Target="{path}"/>' for kind, path in targets.items())
    return f"<Relationships>{''.join(links)}</Relationships>"


def _workbook(rows: str, options: str) -> bytes:
    return bundled(
        {
            "_rels/.rels": _relations(officeDocument="/xl/workbook.xml"),
            "xl/_rels/workbook.xml.rels": _relations(worksheet="a.xml", sharedStrings="b.xml", styles="c.xml"),
            "xl/workbook.xml": f'<workbook xmlns:r="r">{options}<sheets><sheet name="S 1" r:id="worksheet"/>'
            '<sheet name="T" state="hidden" r:id="worksheet"/></sheets><definedNames>'
            """<definedName name="ans_a" localSheetId="0">'S 1'!$A$1:$B$2</definedName></definedNames></workbook>""",
            "xl/a.xml": f'<worksheet><sheetData>{rows}</sheetData><mergeCell ref="A1:B1"/><mergeCell ref="C2:C3"/>'
            "</worksheet>",
            "xl/b.xml": '<sst><si><t>a</t></si><si><r><t>10</t></r><r><rPr><vertAlign val="superscript"/></rPr>'
            "<t>5</t></r></si></sst>",
            "xl/c.xml": '<styleSheet><numFmts><numFmt numFmtId="164" formatCode="[Red]000-000;0 &quot;m&quot;"/>'
            '</numFmts><cellXfs><xf/><xf numFmtId="14"/><xf numFmtId="9"/><xf numFmtId="164"/></cellXfs></styleSheet>',
        }
    )


def _row(values: Sequence[str]) -> str:
    cells = (
        f'<c s="0"><v>{value}</v></c>' if value.isdecimal() else f'<c t="str"><v>{value}</v></c>' for value in values
    )
    return f'<row hidden="0">{"".join(cells)}</row>'


def _document(rows: Sequence[Sequence[str]]) -> bytes:
    def block(values: Sequence[str]) -> str:
        if len(values) == 1:
            return f'<w:p><w:pPr><w:pStyle w:val="b"/></w:pPr><w:t>{values[0]}</w:t><w:tab/></w:p>'
        merging = '<w:tcPr><w:gridSpan w:val="1"/><w:vMerge w:val="restart"/></w:tcPr>'
        cells = "".join(f"<w:tc>{merging}<w:p><w:t>{value}</w:t></w:p></w:tc>" for value in values)
        return f'<w:tbl><w:tr><w:trPr><w:gridBefore w:val="0"/></w:trPr>{cells}</w:tr></w:tbl>'

    return bundled(
        {
            "word/document.xml": f'<w:document xmlns:w="w">{"".join(map(block, rows))}</w:document>',
            "word/styles.xml": '<w:styles xmlns:w="w"><w:style w:styleId="a"><w:pPr><w:numPr><w:numId w:val="1"/>'
            "</w:numPr></w:pPr></w:style></w:styles>",
        }
    )
