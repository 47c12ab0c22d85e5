"""Paces the uploads. Moodle gives a user 50 draft areas and frees one every 5 seconds; with none, their own fail."""

import time
from collections.abc import Mapping

from hydrograde.moodle.errors import Refused
from hydrograde.moodle.web_services import Site
from hydrograde.store.record.course import Course
from hydrograde.store.tables.channels import moodle

SECONDS_TO_FREE_ONE = 5
MOST_IN_USE = 45
"""The others are left to the teacher."""


def upload(course: Course, site: Site, files: Mapping[str, bytes]) -> int:
    """Gives the draft area that holds the files."""
    now, longest = time.time(), MOST_IN_USE * SECONDS_TO_FREE_ONE
    all_free = min(max(moodle.drafts_free_at(course), now), now + longest) + SECONDS_TO_FREE_ONE
    moodle.set_drafts_free_at(course, all_free)
    if all_free - now > longest:
        time.sleep(all_free - now - longest)
    for _try in range(MOST_IN_USE):
        try:
            return site.upload(files)
        except Refused as error:  # The teacher has been uploading too.
            if error.code != "maxdraftitemids":
                raise
        time.sleep(SECONDS_TO_FREE_ONE)
    return site.upload(files)
