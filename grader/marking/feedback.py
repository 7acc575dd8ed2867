"""From a judgement to a part's result: its presentation, its credit, and what the student is told."""

from grader.engine.memo import kept
from grader.engine.plan import Step
from grader.engine.relation import LAW_ERROR
from grader.errors import listed
from grader.explain.summary import reference_sentence
from grader.marking.entries import Entry
from grader.marking.results import PartResult
from grader.marking.script import CORRECT, Judgement
from grader.model.model import Model
from grader.physics.mistakes import MISTAKES
from grader.solver.solution import Solution
from grader.spec.layout import spoken
from grader.spec.problem import Part
from grader.spec.schema import Verdict

_OPENINGS = {"correct": "Correct.", "blank": "No answer."}


def result_of(solution: Solution, part: Part, text: str, entry: Entry, judgement: Judgement) -> PartResult:
    readings = entry.readings
    values = (readings[0].si,) if len(readings) == 1 else tuple([each.si for each in readings])
    if judgement is CORRECT and not (part.require_unit or part.figures):
        return PartResult(
            part.id, text, entry.read_as, "correct", part.points, part.points, (), "Correct.", values
        )
    is_right = judgement.verdict in ("correct", "follow_through")
    flaws = _presentation_flaws(part, entry) if is_right and (part.require_unit or part.figures) else ()
    # Only a hint has a variant's own numbers in it, so a whole class shares the rest.
    hint = solution.filled(part.hint) if part.hint and judgement.verdict in ("incorrect", "partial") else ""
    said = judgement._replace(borne_out=()) if judgement.borne_out else judgement
    verdict, score, comment = _outcome_once(solution.model, part, said, bool(readings), flaws, hint)
    read_as = None if verdict == "unreadable" else entry.read_as
    return PartResult(
        part.id, text, read_as, verdict, score, part.points, judgement.mistakes, comment, values
    )


def _outcome(
    model: Model, part: Part, judgement: Judgement, is_number: bool, flaws: tuple[str, ...], hint: str
) -> tuple[Verdict, float, str]:
    """The verdict, the score and the comment."""
    verdict, credit = "partial" if flaws else judgement.verdict, model.problem.credit
    share = {"correct": 1.0, "follow_through": 1.0, "partial": credit.partial}.get(verdict, 0.0)
    if judgement.after_slip:
        share *= credit.follow_through
    sentences = [
        _OPENINGS.get(verdict),
        _follows(model, judgement),
        judgement.remark,
        *flaws,
        *_hints(judgement),
    ]
    if judgement.verdict == "incorrect" and is_number and not judgement.mistakes:
        sentences.append(_way_to_check(model, model.as_worked(part), judgement))
    return (
        verdict,
        round(share * part.points, 6),
        " ".join(filter(None, [*sentences, hint])) or "Not correct.",
    )


_outcome_once = kept(_outcome, most=4096)


def revealed(solution: Solution, part: Part, result: PartResult) -> PartResult:
    return result._replace(comment=f"{result.comment} {reference_sentence(solution, part)}")


def _presentation_flaws(part: Part, entry: Entry) -> tuple[str, ...]:
    flaws = []
    if part.require_unit and not all(reading.has_unit for reading in entry.readings):
        flaws.append("The number is right, but it needs its unit.")
    typed = [reading.figures or (0, 0) for reading in entry.readings]
    if part.figures and not all(least <= part.figures <= most for least, most in typed):
        flaws.append(f"The value is right, but give it to {part.figures} significant figures.")
    return tuple(flaws)


def _follows(model: Model, judgement: Judgement) -> str:
    names = [_name(model.as_asked[part]) for part in judgement.follows]
    return f"Follows from your {listed(names)}." if names else ""


def _name(part: Part) -> str:
    name = "formula" if part.form == "formula" else part.quantity.label
    return f"{name} ({spoken(part.case)})" if part.case else name


def _way_to_check(model: Model, part: Part, judgement: Judgement) -> str:
    """What to say of a wrong number that no known mistake fits well enough to be named."""
    problem, derivation, key = model.problem, model.derivation, part.keys[0]
    if judgement.misread:
        label = problem.quantity(judgement.misread).label
        return f"Your answers fit another value for the {label}: check the one that you used."
    step = derivation.producers.get(key)
    if step is None:
        return "Check it against the statement, or the table that it comes from."
    if not isinstance(step, Step):
        return "To check it, work forwards from your answer, and see whether you get back to the givens."
    inputs = [own for name, own in step.link.keys.items() if own != key and name != LAW_ERROR]
    labels = list(dict.fromkeys(problem.quantity(each).label for each in inputs))
    each_input = f", and the {listed(labels)} that you put into it" if labels else ""
    return f"Check the last step, “{step.link.relation.title}”{each_input}."


def _hints(judgement: Judgement) -> list[str]:
    hints = [MISTAKES[mistake].hint for mistake in judgement.mistakes]
    if hints and judgement.verdict == "correct":
        hints[0] = f"Take care, as it is further off than a chart reading. {hints[0]}"
    return [*hints[:1], *(f"Or: {hint}" for hint in hints[1:])]
