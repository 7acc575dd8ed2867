"""Reading what a problem asks: `ask`, its tolerances and `examples`."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

from grader.engine.bands import Tolerance
from grader.engine.keys import key_of, split_key
from grader.errors import DimensionError, Finding, did_you_mean, sentence
from grader.notation import Question, Unit, anchored, parse_unit
from grader.physics import kinds
from grader.physics.quantities import RANGES, Quantity
from grader.physics.system_quantities import SIZING_QUANTITIES
from grader.spec.document import Document, KeyPath, canonical
from grader.spec.layout import Layout, spoken
from grader.spec.problem import Example, Part, PartForm, Problem
from grader.spec.reader import NAME, EntryError, Reader, spelled_as
from grader.spec.schema import PartSection, ProblemFile
from grader.spec.values import read_stated

FRICTION_TOLERANCES = ("moody", "reading", "formula")

_SHARE = Quantity("tolerance", "", kinds.NUMBER)


def with_ask_as_mapping(document: Document, findings: list[Finding]) -> Document:
    """The document with `ask: [a, {b: options}]` rewritten as `ask: {a: , b: options}`, lines kept."""
    data = document.data
    written = next((key for key in data if canonical(key) == "ask"), None) if isinstance(data, dict) else None
    if written is None or not isinstance(data[written], list | str):
        return document
    items = data[written].split(",") if isinstance(data[written], str) else data[written]
    ask: dict[str, Any] = {}
    lines = dict(document.lines)
    for position, item in enumerate(items):
        line = document.line((written, position))
        if not isinstance(item, str | dict):
            findings.append(
                Finding(document.file, line, "bad-value", "each entry of 'ask' should be a name.")
            )
            continue
        for name, options in (item if isinstance(item, dict) else {item.strip(): None}).items():
            if name in ask:
                findings.append(
                    Finding(document.file, line, "duplicate-key", f"'{name}' is asked twice. Keep one.")
                )
                continue
            ask[name] = options
            lines["ask", name] = line
            for option in options if isinstance(options, dict) else ():
                lines["ask", name, canonical(option)] = document.line((written, position, name, option))
    return replace(document, data={**data, written: ask}, lines=lines)


def read_parts(file: ProblemFile, reader: Reader) -> tuple[Part, ...]:
    parts: dict[str, Part] = {}
    for written, options in file.ask.items():
        with reader.entry(("ask", written), written):
            part = _read_part(written, options, reader)
            if part.id.lower() in map(str.lower, parts):
                raise EntryError("duplicate-key", f"'{part.id}' is asked twice. Keep one of the two.")
            parts[part.id] = part
    return tuple(parts.values())


def _read_part(written: str, options: PartSection, reader: Reader) -> Part:
    path = ("ask", written)
    if options.quantity and not (options.in_terms_of and NAME.fullmatch(written)):
        raise EntryError("bad-value", "'quantity' is for a formula part with a plain name and 'in_terms_of'.")
    key = reader.resolve(options.quantity or written)
    case, name = split_key(key)
    quantity = reader.quantities[name]
    form: PartForm = "range" if name in RANGES else "regime" if name == "regime" else "number"
    keys = tuple(key_of(case, end) for end in RANGES.get(name, (name,)))
    terms = tuple(dict.fromkeys(split_key(reader.resolve(term))[1] for term in options.in_terms_of or ()))
    if terms:
        if form != "number" or {name, "regime", *RANGES} & set(terms):
            raise EntryError(
                "bad-value", f"{name} cannot be asked in terms of {', '.join(terms)}. Change the list."
            )
        form, keys = "formula", ()
    if form in ("regime", "formula") and (
        options.unit or options.tolerance or options.figures or options.require_unit
    ):
        raise EntryError(
            "bad-value", f"{written} is not a number. Remove unit, tolerance, figures and require_unit."
        )

    unit = parse_unit("" if terms else "deg" if quantity.kind is kinds.ANGLE else quantity.kind.si)
    if name in SIZING_QUANTITIES and not (terms or quantity.is_own):
        unit = parse_unit("in")
    tolerance = None
    with reader.entry((*path, "unit"), f"the unit of {written}"):
        if options.unit:
            unit = _read_unit(options.unit, quantity, reader)
    with reader.entry((*path, "tolerance"), f"the tolerance of {written}"):
        if options.tolerance:
            tolerance = _read_margin(options.tolerance, quantity, reader)
    return Part(
        id=written if options.quantity else key,
        case=case,
        quantity=quantity,
        form=form,
        keys=keys,
        prompt=options.prompt or _default_prompt(quantity, case, reader.layout),
        unit=unit,
        points=options.points,
        tolerance=tolerance,
        require_unit=options.require_unit and _has_name(unit),
        figures=options.figures,
        hint=options.hint or "",
        in_terms_of=terms,
        path=path,
    )


def plain_part(problem: Problem, key: str, unit: Unit) -> Part:
    """A part that the author did not write, asking for a number."""
    case, quantity = split_key(key)[0], problem.quantity(key)
    prompt = _default_prompt(quantity, case, problem.layout)
    return Part(key, case, quantity, "number", (key,), prompt, unit, 1.0, None, False, None, "", (), ("ask",))


def _read_unit(text: str, quantity: Quantity, reader: Reader) -> Unit:
    try:
        unit = parse_unit(text, quantity.kind.dimension, reader.conventions)
        return anchored(unit, unit, Question.about(quantity, None))
    except DimensionError:
        if quantity.name not in reader.own_names:
            raise
    # What the author's own quantity measures was only inferred, so the unit may be the one that is right.
    asked = kinds.kind_of(parse_unit(text, None, reader.conventions).dimension)
    message = (
        f"{quantity.name} is asked in '{text}', {asked.name}, but its definition gives {quantity.kind.name}."
        " Correct the definition or the unit."
    )
    raise EntryError("wrong-dimension", message)


def _has_name(unit: Unit) -> bool:
    return bool(unit.text) and (any(unit.dimension) or unit.text != "%")


def _default_prompt(quantity: Quantity, place: str, layout: Layout) -> str:
    label = sentence(quantity.label)
    if layout.kinds[place] == "jet" and quantity.name in ("velocity", "diameter"):
        label = f"Jet {quantity.name}"
    if layout.kinds[place] in ("jet", "fitting") and quantity.name == "loss_coefficient":
        label = "Loss coefficient"
    return f"{label} ({spoken(place)})" if place else label


def _read_margin(text: str, quantity: Quantity, reader: Reader) -> Tolerance:
    text = text.strip().removeprefix("±").removeprefix("+/-").removeprefix("+-").strip()
    if text.endswith("%"):
        margin = Tolerance(relative=read_stated(text, _SHARE, reader.conventions).si)
    else:
        try:
            reading = read_stated(text, replace(quantity, name="tolerance"), reader.conventions)
        except EntryError as error:
            raise EntryError(error.code, f"{error} Or give a percentage, such as '3%'.") from None
        margin = Tolerance(absolute=reading.number * reading.unit.scale)
    if min(margin) < 0 or margin.relative >= 1:
        raise EntryError(
            "bad-value", f"tolerance is '{text}'. Give a margin from zero to under 100%, such as 3%."
        )
    return margin


def read_friction_tolerance(text: str, reader: Reader) -> str | Tolerance:
    with reader.entry(("tolerance",), "tolerance"):
        if text.strip().endswith("%"):
            return _read_margin(text, _SHARE, reader)
        if canonical(text) not in FRICTION_TOLERANCES:
            hint = did_you_mean(text, FRICTION_TOLERANCES)
            raise EntryError(
                "bad-value", f"tolerance is '{text}'.{hint} Use moody, reading, formula or a percentage."
            )
    return canonical(text)


def read_examples(file: ProblemFile, parts: tuple[Part, ...], reader: Reader) -> tuple[Example, ...]:
    ids = [part.id for part in parts]

    def by_symbol(written: str) -> str | None:
        with suppress(EntryError):
            return spelled_as(reader.resolve(written), ids)
        return None

    def by_part(entries: dict[str, Any], path: KeyPath) -> dict[str, Any]:
        settled = {}
        for written, value in entries.items():
            with reader.entry((*path, written)):
                part = spelled_as(written, ids) or by_symbol(written)
                if part is None:
                    hint = did_you_mean(written, ids) or f" The parts are {', '.join(ids)}."
                    message = f"'{written}' is not a part of this problem.{hint}"
                    unread = spelled_as(written, file.ask) or any(
                        at[0] == "ask" and len(at) < 3 for at in reader.lost
                    )
                    raise EntryError("unknown-key", message, echo=bool(unread))
                settled[part] = value
        return settled

    examples = []
    for position, example in enumerate(file.examples):
        path = ("examples", position)
        answers = by_part(example.answers, (*path, "answers"))
        if list(example.expect) == ["*"]:
            verdicts = dict.fromkeys(answers, example.expect["*"])
        else:
            verdicts = by_part(example.expect, (*path, "expect"))
        examples.append(Example(answers, verdicts, by_part(example.mistakes, (*path, "mistakes")), path))
    return tuple(examples)
