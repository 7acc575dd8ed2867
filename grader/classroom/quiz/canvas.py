"""A QTI 1.2 package for Canvas's classic quizzes: a group of fill-in-multiple-blanks versions for each problem."""

import html
from collections.abc import Iterator
from typing import NamedTuple

from grader.classroom.quiz.package import MARK, Quiz, QuizFormat, QuizQuestion
from grader.classroom.quiz.xml_files import xml_file
from grader.classroom.zips import zipped

_LONGEST_TEXT = 16_384
_FOLDER = "sketches"


class _Item(NamedTuple):
    name: str
    text: str
    blanks: list[str]


def _items(question: QuizQuestion) -> Iterator[_Item]:
    problem = question.problem
    for version in question.versions:
        # Canvas puts a blank where its name first stands in brackets, so the author's words must not hold it.
        stem = "answer"
        while f"[{stem}" in html.unescape(version.html.template):
            stem += "_"
        blanks = [f"{stem}{number}" for number, _ in enumerate(problem.parts, 1)]
        text = version.filled([f"[{each}]" for each in blanks], f"$IMS-CC-FILEBASE$/{_FOLDER}")
        if len(text) > _LONGEST_TEXT:
            message = (
                f"as a question this is {len(text):,} characters long, and Canvas takes {_LONGEST_TEXT:,}. "
                "Shorten the statement, or split the problem in two."
            )
            raise problem.error(("statement",), "too-large", message)
        yield _Item(version.name, text, blanks)


def qti_package(quiz: Quiz) -> bytes:
    ident = f"quiz{quiz.id}"
    groups = [(question, list(_items(question))) for question in quiz.questions]
    sketches = {f"{_FOLDER}/{each.file_name}": each.svg for each in quiz.drawings}
    files = {
        "imsmanifest.xml": xml_file("canvas/imsmanifest.xml", ident=ident, sketches=sketches),
        f"{ident}/{ident}.xml": xml_file("canvas/assessment.xml", ident=ident, quiz=quiz, groups=groups),
        f"{ident}/assessment_meta.xml": xml_file("canvas/assessment_meta.xml", ident=ident, quiz=quiz),
    }
    return zipped((files | sketches).items(), MARK.encode())


QTI = QuizFormat(
    ".zip",
    qti_package,
    (
        "In the course, choose Settings > Import Course Content > QTI .zip file. Keep it a classic quiz.",
        "Set the quiz's dates, preview it and publish it. In Grades, check that its column posts manually: "
        "Canvas cannot mark it, and scores every attempt 0 until you import your marks.",
        "After the deadline, open the quiz's Quiz Statistics, and download Student Analysis.",
    ),
)
