"""The instructor's pages. Every route takes an `Instructor`."""

from hydrograde.web.instructor import classes, exports, issuing, progress, settings, students, works

ROUTERS = [module.router for module in (classes, exports, issuing, progress, settings, students, works)]
