"""Whose numbers a script is marked against. Each student works by hand from the sheet that they were given."""

import math
import random
import re
from itertools import combinations

import pytest
from fluids.friction import Colebrook

from tests.classroom.course import Course

PROBLEM = """\
statement: "{flow_rate} runs through {length} of pipe, of bore {diameter}."
given: {flow_rate: 20 L/s, diameter: 100 mm, kinematic_viscosity: 1.0e-6 m^2/s, length: 50 m, friction_factor: 0.03}
ask: [velocity, reynolds, head_loss]
vary:
  flow_rate: {from: 11 L/s, to: 30 L/s, step: 1 L/s}
  diameter: [83 mm, 94 mm, 103 mm, 117 mm, 131 mm]
  length: {from: 41 m, to: 95 m, step: 6 m}
"""
FROM_THE_CHART = PROBLEM.replace("friction_factor: 0.03", "roughness: 0.1 mm").replace(
    "reynolds,", "reynolds, friction_factor,"
)
PARTS = [f"{problem}.{part}" for problem in "xy" for part in ("velocity", "reynolds", "head_loss")]
IDS = [f"A{number:03}" for number in range(1, 61)]


class Class(Course):
    def __init__(self, folder, run_grader, size, problem=PROBLEM):
        super().__init__(folder)
        self.ids = IDS[:size]
        self.write("x.yaml", problem)
        self.write("y.yaml", problem)
        self.seed("autumn")
        self.roster = self.write("roster.txt", "\n".join(self.ids))
        done = run_grader(
            "handout", folder / "assignment.yaml", "--roster", self.roster, "--out", folder / "h"
        )
        assert done.exit_code == 0, done.output

    def seed(self, seed):
        self.assign(f"seed: {seed}" if seed else "", "x.yaml, y.yaml")

    def handed(self, kind, name):
        return (self.folder / "h" / "students" / kind / name).read_text(encoding="utf-8")

    def givens(self, student):
        """The flow, length and bore of each problem on this student's sheet, in SI."""
        text = " ".join(re.sub("<[^>]+>", "", self.handed("sheets", f"{student}.html")).split())
        found = re.findall(r"(\d+) L/s runs through (\d+) m of pipe, of bore (\d+) mm", text)
        return [(int(rate) / 1e3, int(length), int(diameter) / 1e3) for rate, length, diameter in found]

    def work(self, student, flow=1, bore=1, loss=1):
        """The answers from this student's sheet. The factors are slips."""
        answers = []
        for rate, length, diameter in self.givens(student):
            rate, diameter = rate * flow, diameter * bore
            velocity = rate / (math.pi * diameter**2 / 4)
            answers += [
                velocity,
                velocity * diameter / 1e-6,
                loss * 0.03 * length / diameter * velocity**2 / 19.62,
            ]
        return [f"{value:#.3g}".rstrip(".") for value in answers]

    def table(self, **changed):
        rows = ([student, *changed.get(student, self.work(student))] for student in self.ids)
        self.hand_in(*rows, header=["student", *PARTS])

    def file(self, student, codes=True, line=True, **slips):
        """The student's answer file, filled in. Without codes it is as the first release wrote it."""
        text = self.handed("answers", f"{student}.txt")
        for part, answer in zip(PARTS, self.work(student, **slips), strict=True):
            text = text.replace(f"{part}: ", f"{part}: {answer}")
        text = text if codes else re.sub("# Version.*\n", "", text)
        return text if line else re.sub("student:.*\n", "", text)

    def grade_uploads(self, files, status=0):
        """Moodle's download, with its worksheet for a roster. That has emails, and not the sheets' ids."""
        rows = ["Identifier,Full name,Email address"]
        for number, (student, text) in enumerate(files.items(), 501):
            self.write(f"up/Student {number}_{number}_assignsubmission_file/answers.txt", text)
            rows.append(f"Participant {number},Student {number},{student.lower()}x@x.edu")
        return self.graded("--roster", self.write("book.csv", "\n".join(rows)), files=["up"], status=status)

    def graded(self, *options, **settings):
        return " ".join(self.grade("--no-feedback", *options, **settings).split())

    def reasons(self):
        return {row["student"]: row["reason"] for row in self.rows("review.csv")}

    def has_full_marks(self):
        return list(self.scores().values()) == [6] * len(self.ids) and not self.review()

    def refusal(self, **settings):
        output = self.graded(status=2, **settings)
        assert "--roster" in output and not (self.out / "grades.csv").exists()
        return output


@pytest.fixture
def taught(tmp_path, run_grader):
    return lambda size, *problem: Class(tmp_path, run_grader, size, *problem)


@pytest.mark.parametrize("seed", range(3))
def test_every_copy_reaches_review_and_no_honest_or_slipping_student_does(taught, seed):
    course, generator = taught(60), random.Random(seed)
    slips = [{}, {}, {}, {"bore": 0.5}, {"loss": 2}, {"loss": 1.37}, {"flow": 0.71}, {"bore": 1.13}]
    work = {student: course.work(student, **generator.choice(slips)) for student in course.ids}
    # Where two students have one flow and bore, a slip that both make looks just like a copy.
    distinct = {course.work(student)[0]: student for student in course.ids}
    chosen = generator.sample(list(distinct.values()), 16)
    copiers, sources = chosen[:8], chosen[8:]
    for number, (copier, source) in enumerate(zip(copiers, sources, strict=True)):
        work[copier] = [
            work[source],
            [*work[source][:4], "77000", work[source][5]],
            course.work(source),
            work[source][:3] + course.work(copier)[3:],
        ][number % 4]
    course.table(**work)
    course.graded()
    assert set(course.reasons()) == set(copiers)


@pytest.mark.parametrize("seed", range(3))
def test_a_copy_of_a_single_problem_is_found_in_a_large_class(taught, seed):
    """The chart is read afresh from a classmate's sheet, so the loss is some way off everyone's reference."""
    course, generator = taught(60, FROM_THE_CHART), random.Random(seed)
    sheets = {student: course.givens(student)[0] for student in course.ids}

    def differing(one, other):
        return [abs(math.log(a / b)) for a, b in zip(sheets[one], sheets[other], strict=True)]

    # With the same bore, the Reynolds number shows nothing that the velocity has not.
    pairs = [pair for pair in combinations(course.ids, 2) if not differing(*pair)[2]]
    copier, source = generator.choice([pair for pair in pairs if min(differing(*pair)[:2]) > 0.3])
    rows = []
    for student in course.ids:
        rate, length, diameter = sheets[source if student == copier else student]
        if student not in (copier, source) and generator.random() < 0.3:
            diameter *= generator.uniform(1.05, 1.6)
        velocity = rate / (math.pi * diameter**2 / 4)
        reading = {copier: 1.04, source: 0.96}.get(student, generator.uniform(0.96, 1.04))
        f = Colebrook(velocity * diameter / 1e-6, 1e-4 / diameter) * reading
        values = (velocity, velocity * diameter / 1e-6, f, f * length / diameter * velocity**2 / 19.62)
        rows.append([student, *(f"{value:#.3g}".rstrip(".") for value in values)])
    course.hand_in(*rows, header=["student", "x.velocity", "x.reynolds", "x.friction_factor", "x.head_loss"])
    course.graded()
    assert list(course.reasons()) == [copier] and f"the numbers of {source}" in course.reasons()[copier]


@pytest.mark.parametrize("size", [2, 4, 20])
def test_swapped_ids_go_to_review_with_the_evidence_and_no_accusation(taught, size):
    course = taught(size)
    course.table(A001=course.work("A002"), A002=course.work("A001"))
    course.graded()
    reasons = course.reasons()
    assert set(reasons) == {"A001", "A002"} and "x, y fit the numbers of A002" in reasons["A001"]
    assert not re.search("cop(y|ied)|cheat", reasons["A001"])
    course.graded("--overrides", course.fill(A001={"score": "6"}, A002={"score": "6"}))
    assert set(course.scores().values()) == {6}


def test_students_who_draw_the_same_numbers_may_give_the_same_answers(taught):
    course = taught(12, PROBLEM.split("vary:")[0] + "vary: {flow_rate: [11 L/s, 17 L/s]}")
    course.table(**{student: course.work(student, flow=1.3) for student in course.ids[:5]})
    course.graded()
    assert not course.review()


def test_a_slip_of_the_pen_is_no_copy_where_the_right_answers_are_a_classmates_too(taught):
    # Twice the flow in twice the bore, and eight times as long, has the same Reynolds number and loss.
    vary = "vary: {flow_rate: [10 L/s, 20 L/s], diameter: [50 mm, 100 mm], length: [10 m, 80 m]}"
    course = taught(40, PROBLEM.split("vary:")[0] + vary)
    by_givens = {course.givens(student)[0]: student for student in course.ids}
    student, classmate = by_givens[0.01, 10, 0.05], by_givens[0.02, 80, 0.1]
    assert course.work(student)[1:3] == course.work(classmate)[1:3]
    course.table(**{student: ["6.97", *course.work(student)[1:]]})
    course.graded()
    assert not course.review()


def test_weak_work_that_shares_one_answer_with_a_classmate_is_no_copy(taught):
    course = taught(18)
    rows = {student: course.work(student)[:3] for student in course.ids}
    weak, classmate = course.ids[:2]
    rate, _, diameter = course.givens(classmate)[0]
    rows[classmate][0] = f"{rate / (math.pi * diameter**2 / 4):#.4g}"
    rows[weak] = [rows[classmate][0], "7.913e6", "0.04173"]
    course.hand_in(*([student, *row] for student, row in rows.items()), header=["student", *PARTS[:3]])
    course.graded()
    assert not course.review()


@pytest.mark.parametrize("size", [1, 2, 5, 30])
def test_a_changed_seed_stops_the_grading(taught, size):
    course = taught(size)
    course.table()
    course.seed("spring")
    course.refusal()
    assert "Warning" in course.graded("--trust-numbers") and len(course.scores()) == size


@pytest.mark.parametrize(
    "change",
    [("from: 11 L/s, to: 30", "from: 111 L/s, to: 130"), ("step: 6 m", "step: 0.5 m"), ("1.0e-6", "1.3e-6")],
)
def test_a_changed_problem_stops_the_grading(taught, change):
    course = taught(30)
    course.table()
    course.write("y.yaml", PROBLEM.replace(*change))
    assert "y." in course.refusal()


def test_ids_that_slipped_a_row_stop_the_grading(taught):
    course = taught(8)
    course.table(
        **{student: course.work(course.ids[number - 1]) for number, student in enumerate(course.ids)}
    )
    course.refusal()


@pytest.mark.parametrize(("strangers", "status"), [(1, 0), (8, 2)])
def test_numbers_that_are_nobodys_go_to_review_unless_many_have_them(taught, strangers, status):
    course = taught(30)
    course.ids = course.ids[:20]
    course.table(**{IDS[number]: course.work(IDS[20 + number]) for number in range(strangers)})
    course.graded(status=status)
    assert status or list(course.reasons()) == ["A001"]


@pytest.mark.parametrize("size", [3, 8, 40])
def test_a_weak_class_is_graded(taught, size):
    course, generator = taught(size), random.Random(size)
    guesses = {
        student: [f"{float(answer) * generator.uniform(0.2, 4):.3g}" for answer in course.work(student)]
        for student in course.ids[::2]
    }
    course.table(**guesses, **{student: course.work(student, bore=0.5) for student in course.ids[1::4]})
    course.graded()
    assert len(course.scores()) == size and not course.review()


@pytest.mark.parametrize(("codes", "line"), [(True, True), (True, False), (False, True)])
@pytest.mark.parametrize("size", [1, 8])
def test_another_roster_is_made_good_by_the_files(taught, size, codes, line):
    course = taught(size)
    output = course.grade_uploads({student: course.file(student, codes, line) for student in course.ids})
    assert course.has_full_marks() and "their numbers were taken from" in output


def test_another_roster_stops_the_grading_where_the_files_say_nothing(taught):
    course = taught(8)
    course.grade_uploads({student: course.file(student, False, False) for student in course.ids}, status=2)


def test_a_weak_student_is_marked_with_the_kind_of_id_that_fits_the_class(taught):
    course = taught(8)
    files = {student: course.file(student, codes=False) for student in course.ids}
    course.grade_uploads(files | {"A001": course.file("A001", codes=False, bore=0.5)})
    assert "radius_for_diameter" in course.students()[0]["problems"][0]["parts"][0]["mistakes"]


def test_another_id_on_the_roster_is_tried(taught):
    course = taught(6)
    course.table()
    rows = (f"{900 + number},{student}" for number, student in enumerate(course.ids))
    course.graded("--roster", course.write("new.csv", "\n".join(["Student ID,Username", *rows])))
    assert course.has_full_marks()


@pytest.mark.parametrize("seed", ["spring", None])
def test_codes_give_the_numbers_after_the_seed_has_changed(taught, seed):
    course = taught(5)
    course.seed(seed)
    for student in course.ids:
        course.write(f"files/{student}.txt", course.file(student))
    assert "taken from the version codes" in course.graded(files=["files"]) and course.has_full_marks()


def test_codes_from_printed_sheets_can_be_typed_into_a_table(taught):
    course = taught(5)
    course.seed("spring")
    codes = {
        each: re.findall(r"Version (\S+)", course.handed("sheets", f"{each}.html")) for each in course.ids
    }
    rows = ([each, " ".join(codes[each]).lower(), *course.work(each)] for each in course.ids)
    course.hand_in(*rows, header=["student", "Your version codes", *PARTS])
    course.graded()
    assert course.has_full_marks()


def test_codes_show_that_a_problem_has_changed_but_allow_new_wording(taught):
    course = taught(2)
    for student in course.ids:
        course.write(f"files/{student}.txt", course.file(student))
    course.write("y.yaml", PROBLEM.replace("0.03", "0.06"))
    assert "the numbers of y have changed" in course.refusal(files=["files"])
    course.write("y.yaml", PROBLEM.replace("runs", "flows").replace("0.03", "0.030"))
    assert "Warning" not in course.graded(files=["files"]) and course.has_full_marks()


@pytest.mark.parametrize("codes", [True, False])
def test_a_classmates_file_goes_to_review_even_with_its_line_edited(taught, codes):
    course = taught(6)
    files = {student: course.file(student, codes) for student in course.ids}
    files["A001"] = files["A002"].replace("A002", "A001")
    files["A003"] = files["A004"]
    course.grade_uploads(files)
    assert set(course.reasons()) == {"a001x@x.edu", "a003x@x.edu", "a004x@x.edu"}
    assert course.scores()["a002x@x.edu"] == 6 > course.scores()["a001x@x.edu"]


@pytest.mark.parametrize("codes", [True, False])
def test_one_student_cannot_choose_other_numbers(taught, codes):
    course = taught(7)
    for student in course.ids[:6]:
        course.write(f"files/{student}.txt", course.file("A007" if student == "A001" else student, codes))
    course.graded("--roster", course.write("r.txt", "\n".join(course.ids[:6])), files=["files"])
    assert list(course.reasons()) == ["A001"] and course.scores()["A001"] < 6


def test_a_line_that_names_someone_else_on_the_roster_goes_to_review(taught):
    course = taught(2)
    course.write("up/Student One_501_assignsubmission_file/a.txt", course.file("A002"))
    course.graded(
        "--roster", course.write("r.csv", "student,name\nA001,Student One\nA002,Student Two"), files=["up"]
    )
    assert "The file of 'Student One'" in course.reasons()["A002"]


@pytest.mark.parametrize("size", [2, 6])
def test_a_small_class_is_stopped_where_the_variants_are_too_many_to_search(taught, size):
    course = taught(size, PROBLEM.replace("to: 95 m, step: 6 m", "to: 241 m, step: 1 m"))
    course.table()
    course.seed("spring")
    course.refusal()


def test_a_small_class_is_stopped_where_a_range_has_moved(taught):
    course = taught(6)
    course.table()
    for name in ("x.yaml", "y.yaml"):
        course.write(name, PROBLEM.replace("from: 11 L/s, to: 30", "from: 100 L/s, to: 300"))
    course.refusal()


def test_an_opening_part_that_fits_any_numbers_does_not_hide_a_changed_problem(taught):
    problem = PROBLEM.replace("ask: [", "ask: [friction_factor, ")
    course = taught(6, problem)
    rows = ([student, "0.03", "0.03", *course.work(student)] for student in course.ids)
    course.hand_in(*rows, header=["student", "x.friction_factor", "y.friction_factor", *PARTS])
    for name in ("x.yaml", "y.yaml"):
        course.write(name, problem.replace("from: 11 L/s, to: 30", "from: 100 L/s, to: 300"))
    course.refusal()
