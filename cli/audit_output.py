"""The answers of status, diff, package and verify, on a terminal and as JSON."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ..schema.text import Text
from .common import Terminal
from .run import STATUS

if TYPE_CHECKING:
    from ..reports.document import Cell
    from ..schema.changes import Changes
    from ..schema.model import Model
    from ..schema.package import Verification
    from ..schema.status import ProjectStatus, State
    from ..tasks.package import Packaged

_DIFFERENCES_SHOWN = 100

_STATES: dict[State, Text] = {
    "not_ended": Text("not ended", "sin terminar"),
    "waiting_for_inputs": Text("waiting for inputs", "a la espera de datos"),
    "waiting_for_earlier": Text("waiting for an earlier period", "a la espera de un periodo anterior"),
    "refused": Text("refused", "rechazado"),
    "not_run": Text("not run yet", "aún sin ejecutar"),
    "stale": Text("stale", "desactualizado"),
    "draft": STATUS["draft"],
    "final": STATUS["final"],
}
_CREDITS = Text("Credits", "Créditos")
_PERIODS = (
    *(Text("Period", "Periodo"), Text("From", "Desde"), Text("To", "Hasta"), Text("Version", "Versión")),
    *(_CREDITS, Text("State", "Estado")),
)
_VINTAGES = (Text("Vintage", "Vigencia"), _CREDITS, Text("Reserve", "Reserva"), Text("Tradable", "Comercializables"))
_NEXT = Text("Next: {step}", "Siguiente paso: {step}")
_VERSIONS = Text("Versions: {versions}", "Versiones: {versions}")
_DIFF = Text("{period}: version {first} to version {last}", "{period}: de la versión {first} a la {last}")
_HEADING = Text(
    "{project}: {period}, version {version} ({status})", "{project}: {period}, versión {version} ({status})"
)
_PACKAGE = Text("Package: {path}", "Paquete: {path}")
_DIGEST = Text("Digest: {digest}", "Huella: {digest}")
_IS_DRAFT = Text("This version is a draft, not for issuance.", "Esta versión es un borrador, no apto para emisión.")
_IS_STALE = Text(
    "This version is stale: {reasons}. The package holds the inputs as they were when it was written.",
    "Esta versión está desactualizada: {reasons}. El paquete contiene los datos como estaban cuando se escribió.",
)
_NOT_CURRENT = Text("the current one is version {version}", "la actual es la versión {version}")
_NOW = Text("the period is now {state} (see `landmrv status`)", "el periodo ahora está {state} (vea `landmrv status`)")
_CHECKED, _NOT_CHECKED = Text("Checked:", "Comprobado:"), Text("Not checked:", "Sin comprobar:")
_ON_RECORD = Text(
    "On record, as the package states: {period}, version {version}, {credits} credits",
    "Registrado, según el paquete: {period}, versión {version}, {credits} créditos",
)
_RECOMPUTED = Text("As recomputed:", "Según el recálculo:")
_MORE = Text("... and {count} more, which --json lists.", "... y {count} más, que --json enumera.")
_VERIFIED = Text("Verified: no differences.", "Verificado: sin diferencias.")
_FIGURES_VERIFIED = Text(
    "Verified: no differences in the figures. The report was not compared whole (see above).",
    "Verificado: sin diferencias en las cifras. El informe no se comparó completo (vea arriba).",
)
_FAILED = Text("NOT VERIFIED. Differences: {count}.", "NO VERIFICADO. Diferencias: {count}.")


def _in_language(terminal: Terminal, model: Model) -> Any:
    """As plain values, with each phrase in the project's language."""

    def spoken(value: Any) -> Any:
        if isinstance(value, dict) and value.keys() == {"en", "es"}:
            return value[terminal.language]
        if isinstance(value, dict):
            return {key: spoken(each) for key, each in value.items()}
        return [spoken(each) for each in value] if isinstance(value, list) else value

    return spoken(model.model_dump(mode="json"))


def _one_line(terminal: Terminal, words: Text | str) -> str:
    """A package's own text must not pass for a line of the verdict."""
    return " ".join(terminal.words(words).splitlines())


def show_status(terminal: Terminal, status: ProjectStatus) -> None:
    terminal.findings(status.findings)
    terminal.say()
    rows = []
    for each in status.periods:
        now = each.current
        version = now and f"{now.version} ({terminal.words(STATUS[now.status])})"
        rows.append((each.period, each.start, each.end, version, now and now.credits, _STATES[each.state]))
    terminal.table(_PERIODS, rows)
    for each in status.periods:
        terminal.say(f"\n{each.period}: {terminal.words(_STATES[each.state])}", "bold")
        for reason in each.reasons:
            terminal.say(f"  - {terminal.words(reason)}")
        if len(each.versions) > 1:
            listed = [f"{version.version} ({terminal.words(STATUS[version.status])})" for version in each.versions]
            terminal.say(f"  {terminal.words(_VERSIONS.format(versions=listed))}")
        if each.next_step:
            terminal.say(f"  {terminal.words(_NEXT.format(step=each.next_step))}")
    terminal.document(_in_language(terminal, status))


def show_changes(terminal: Terminal, changes: Changes) -> None:
    from ..reports.document import Grid, Number
    from ..reports.sections.changes import change_blocks

    def plain(cell: Cell) -> object:
        return cell if not isinstance(cell, Number) else float(cell.value) if cell.decimals else round(cell.value)

    terminal.say(_DIFF.format(period=changes.period, first=changes.from_version, last=changes.to_version), "bold")
    for block in change_blocks(changes):
        terminal.say()
        if not isinstance(block, Grid):
            terminal.say(terminal.words(block.words))
            continue
        rows = [*block.rows, *([block.total] if block.total else [])]
        decimals = max((cell.decimals for row in rows for cell in row if isinstance(cell, Number)), default=0)
        terminal.say(terminal.words(block.caption), "bold")
        terminal.table(list(map(terminal.words, block.headers)), [list(map(plain, row)) for row in rows], decimals)
        if block.note:
            terminal.say(terminal.words(block.note), "dim")
    terminal.document(changes)


def show_package(terminal: Terminal, packaged: Packaged) -> None:
    manifest, now = packaged.version.manifest, packaged.standing
    reasons = [] if now.state in ("draft", "final") else now.reasons or [_NOW.format(state=_STATES[now.state])]
    if now.current and now.current.version != manifest.version:
        reasons = [_NOT_CURRENT.format(version=now.current.version)]
    if manifest.status == "draft":
        terminal.note(_IS_DRAFT, "yellow")
    if reasons:
        terminal.note(_IS_STALE.format(reasons=reasons), "yellow")
    heading = manifest.model_dump(include={"project", "period", "version", "status"})
    terminal.say(_HEADING.format(**{**heading, "status": STATUS[manifest.status]}), "bold")
    terminal.say(_PACKAGE.format(path=str(packaged.path)), "green")
    terminal.say(_DIGEST.format(digest=packaged.digest))
    terminal.document({**heading, "path": str(packaged.path), "digest": packaged.digest, "stale": bool(reasons)})


def show_verification(terminal: Terminal, found: Verification) -> None:
    def line(words: Text | str, style: str | None = None, lead: str = "") -> None:
        terminal.say(f"{lead}{_one_line(terminal, words)}", style)

    terminal.say()
    if found.status:
        line(_HEADING.format(**{**dict(found), "status": STATUS[found.status]}), "bold")
    if found.vintages:
        line(_RECOMPUTED)
        terminal.table(_VINTAGES, [(str(v.year), v.credits, v.reserve, v.tradable) for v in found.vintages])
    for period, final in (found.on_record or {}).items():
        credits = terminal.number(sum(each.credits for each in final.vintages))
        line(_ON_RECORD.format(period=period, version=final.version, credits=credits))
    for title, items in ((_CHECKED, found.checked), (_NOT_CHECKED, found.not_checked)):
        terminal.say(f"\n{terminal.words(title)}", "bold")
        for item in items:
            line(item, lead="  - ")
    terminal.say()
    for caution in found.cautions:
        line(caution, "yellow")
    for each in found.differences[:_DIFFERENCES_SHOWN]:
        line(f"{each.file}{f', {each.field}' if each.field else ''}: {terminal.words(each.message)}", "red")
    if rest := len(found.differences[_DIFFERENCES_SHOWN:]):
        line(_MORE.format(count=rest), "red")
    if found.verified:
        line(_VERIFIED if found.report_compared else _FIGURES_VERIFIED, "bold green")
        line(_DIGEST.format(digest=found.digest))
    else:
        line(_FAILED.format(count=len(found.differences)), "bold red")
    terminal.document(_in_language(terminal, found))
