"""One open page: its view, the jobs that a change starts, and where their results go."""

import json
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

from bokeh.document import Document
from bokeh.events import DocumentReady
from bokeh.layouts import column, row
from bokeh.models import Button, TextAreaInput, TextInput

from compcore.explorer import exports
from compcore.explorer.address import LONGEST_SOURCE, query_of, request_in
from compcore.explorer.canvases import MapCanvas, PointCanvas
from compcore.explorer.controls import Change, Controls
from compcore.explorer.loading import Reading, read
from compcore.explorer.maps import Picture, draw_map
from compcore.explorer.page import Page
from compcore.explorer.points import Orbits, Portrait, draw_point
from compcore.explorer.starts import Start, duration_in, start_at, start_in, start_text
from compcore.explorer.supervisor import Job, Supervisor
from compcore.explorer.view import View, rounded
from compcore.explorer.worker import Failure
from compcore.plots.style import STATE_COLOURS
from compcore.reports.exploring import explore_command, settings_of
from compcore.support.errors import InputError

_MOST_ORBITS = 8
_PAUSE = 200  # ms without a move of a slider, after which the portrait follows the map


class Service(NamedTuple):
    """What all pages share."""

    label: str  # the model, as a command names it
    reading: Reading
    view: View
    maps: Supervisor
    points: Supervisor
    files: Supervisor


class Session:
    def __init__(self, service: Service, document: Document) -> None:
        self.service, self.document, self.view = service, document, service.view
        self.picture: Picture | None = None
        self.portrait: Portrait | None = None
        self.starts: list[Start] = []
        self._keys: dict[str, str] = {}
        self._delayed: Any = None
        self.controls = Controls(self._change)
        self.map = MapCanvas(self._guarded(self._zoom), self._guarded(self._choose))
        self.point = PointCanvas(self._guarded(self._start_at))
        self.editor = TextAreaInput(
            rows=16, max_length=None, name="source", sizing_mode="stretch_width"
        )
        self.editor.stylesheets = ["textarea { font: 13px monospace; white-space: pre; }"]
        self.start = TextInput(title="Start", name="start", sizing_mode="stretch_width")
        self.duration = TextInput(title="Time", placeholder="auto", name="duration", width=70)
        self._on(self.start, self._start_typed)
        self._on(self.duration, self._follow)
        apply = self._button("Apply", lambda: self._read(self.editor.value, self.view.for_model))
        clear = self._button("Clear", self._clear)
        saving = {
            "Model and figure entry": self._save_entry,
            "PDF": self._save_pdf,
            "Cube": self._save_cube,
        }
        roots = [
            self.controls.panel,
            self.map.panel,
            self.point.portrait,
            self.point.series,
            row(self.start, self.duration, clear, name="orbit", sizing_mode="stretch_width"),
            column(self.editor, apply, name="editor", sizing_mode="stretch_width"),
            row(*(self._button(*pair) for pair in saving.items()), name="saving"),
        ]
        self.page = Page(document, "compcore", roots)
        # Only now does the page listen, and a request without a browser starts no work.
        document.on_event(DocumentReady, lambda event: self._open())
        document.on_session_destroyed(lambda context: self._leave())

    def _open(self) -> None:
        service, context = self.service, self.document.session_context
        self._adopt(service.reading, service.view)
        try:
            if arguments := context.request.arguments:
                request = request_in(arguments, service.view.model)
                viewed = partial(View.of, settings=request.settings, cycles=request.cycles)
                if request.source is None:
                    self._adopt(service.reading, viewed(service.view.model))
                else:
                    self._read(request.source, viewed)
        except InputError as error:
            self.page.tell("message", text=f"The address was not used: {error}", failed=True)

    def _leave(self) -> None:
        self.service.maps.submit(self, None)
        self.service.points.submit(self, None)
        for purpose in "read", "pdf", "cube":
            self.service.files.submit((self, purpose), None)

    def _read(self, source: str, viewed: Callable[[Any], View]) -> None:
        def adopt(reading: Reading) -> None:
            self._adopt(reading, viewed(reading.definition))
            self.page.tell("message", text="", failed=False)

        if len(source.encode(errors="replace")) > LONGEST_SOURCE:
            raise InputError(f"the page takes {LONGEST_SOURCE:,} bytes. Save the model as a file.")
        self.editor.value = source
        self._ask("read", partial(read, self.view.model.name, source), adopt, "Reading…")

    def _adopt(self, reading: Reading, view: View) -> None:
        model = reading.definition
        if list(model.equations) != list(self.view.model.equations):
            self.starts = []
        self.editor.value, self.start.title = model.source, f"Start ({', '.join(model.equations)})"
        self.page.tell(
            "model",
            fingerprint=model.fingerprint,
            title=model.title + " (edited)" * self._edited(view),
            lines=list(model.understood),
            remarks=reading.remarks,
            states=list(zip(model.equations, STATE_COLOURS, strict=False)),
        )
        self._show(view)

    def _edited(self, view: View) -> bool:
        return view.model.source != self.service.view.model.source

    def _change(self, change: Change) -> None:
        self._guarded(lambda: self._show(change(self.view)))()
        self.controls.show(self.view)

    def _show(self, view: View, zooming: bool = False) -> None:
        self.view, before, self._keys = view, self._keys, _keys(view)
        self.controls.show(view)
        self.map.frame(view, zooming)
        command = explore_command(self.service.label, view.axes, view.stated, view.cycles)
        self.page.tell(
            "view",
            query=query_of(view, self.service.view.model),
            command="" if self._edited(view) else command,
            mapped=bool(view.axes),
            **self._keys,
        )
        mapping = bool(view.axes) and self._keys["map"] != before.get("map")
        if mapping:
            job = self._job(partial(draw_map, view), partial(self._mapped, view))
            self.service.maps.submit(self, job)
        if self._keys["point"] != before.get("point"):
            with suppress(ValueError):  # it has run, or there is none
                self.document.remove_timeout_callback(self._delayed)
            if mapping and before:
                self._delayed = self.document.add_timeout_callback(self._portray, _PAUSE)
            else:
                self._portray()

    def _zoom(self, ends: list[float]) -> None:
        try:
            self._show(self.view.with_window(ends), zooming=True)
        except InputError:
            self.map.restore(self.view)
            raise

    def _choose(self, *place: float) -> None:
        pairs = list(zip(self.view.axes, place, strict=True))
        if all(span.low < value < span.high for span, value in pairs):
            self._show(self.view.with_values({s.name: rounded(s, value) for s, value in pairs}))

    def _mapped(self, view: View, result: Picture | Failure) -> None:
        """A late picture of the same axes is still news while a slider moves."""
        if view.frame != self.view.frame:
            return
        if isinstance(result, Failure):
            self.picture = None
            return self.page.tell("map", key=_keys(view)["map"], failure=result.message)
        self.picture, side = result, len(result.ranks)
        groups = result.regions[: result.major], result.regions[result.major :]
        searched = ", and the rest is from a search" * result.searched
        self.map.show(result)
        self.page.tell(
            "map",
            key=_keys(view)["map"],
            failure="",
            regions=[region[:2] for group in groups for region in sorted(group)],
            status=f"{side} × {side} cells; the equilibria are {' or '.join(result.methods)}"
            + searched,
            final=result.final,
        )

    def _portray(self) -> None:
        view, portrait = self.view, self.portrait
        portrayed = bool(portrait and _keys(portrait.view)["point"] == self._keys["point"])
        duration = None
        with suppress(InputError):  # the box has had its message
            duration = duration_in(self.duration.value)
        work = partial(draw_point, view, tuple(self.starts), duration, portrayed)
        self.service.points.submit(self, self._job(work, partial(self._portrayed, view)))

    def _portrayed(self, view: View, result: Portrait | Orbits | Failure) -> None:
        if (key := _keys(view)["point"]) != self._keys["point"]:
            return
        if isinstance(result, Portrait):
            self.portrait = result
            self.point.show(result)
            facts = {"findings": result.findings, "table": result.attractors, "legend": result.key}
            self.page.tell("point", key=key, failure="", **facts)
        elif not self.portrait or _keys(self.portrait.view)["point"] != key:
            self.portrait = None
            self.page.tell("point", key=key, failure=getattr(result, "message", ""))
        elif isinstance(result, Failure):
            raise InputError(result.message)
        else:
            self.point.show_orbits(result, self.portrait)
            self.page.tell("orbits", count=len(result.states), remarks=result.remarks)

    def _start_at(self, x: float, y: float) -> None:
        if self.portrait and self.portrait.view.model.source == self.view.model.source:
            self.start.value = start_text(
                start_at((x, y), self.portrait.weights, self.portrait.scales)
            )

    def _start_typed(self) -> None:
        if self.start.value.strip():
            start = start_in(self.start.value, self.view.model)
            self.starts = [*self.starts, start][-_MOST_ORBITS:]
            self._portray()

    def _follow(self) -> None:
        duration_in(self.duration.value)
        self._portray()

    def _clear(self) -> None:
        self.starts, self.start.value = [], ""
        self._portray()

    def _export(self) -> exports.Export:
        shown: dict[str, Any] = {"map": self.picture, "point": self.portrait}
        picture, portrait = (
            own if own and _keys(own.view)[part] == self._keys[part] else None
            for part, own in shown.items()
        )
        if not (picture if self.view.axes else portrait):
            raise InputError("this view is not drawn yet, so there is nothing to save.")
        return exports.export_of(self.view, picture, portrait, self._edited(self.view))

    def _save_entry(self) -> None:
        export = self._export()
        self.page.save(*exports.as_archive(export))
        advice = f"Unpack it in a project, and run: snakemake --cores 2 {export.target}"
        self.page.tell("message", text=advice, failed=False)

    def _save_pdf(self) -> None:
        self._ask("pdf", partial(exports.as_pdf, self._export()), self._save, "Drawing the PDF…")

    def _save_cube(self) -> None:
        if not self.view.axes:
            raise InputError("a cube needs two parameters for its axes.")
        name, picture = self._export().name, self.picture
        assert picture
        work = partial(exports.as_cube, name, picture.view, len(picture.ranks))
        self._ask("cube", work, self._save, "Writing the cube…")

    def _save(self, download: exports.Download) -> None:
        self.page.save(*download)
        self.page.tell("message", text="", failed=False)

    def _ask(
        self, purpose: str, work: Callable[[], Iterator[Any]], use: Callable[[Any], None], note: str
    ) -> None:
        def receive(result: Any) -> None:
            if isinstance(result, Failure):
                raise InputError(result.message)
            use(result)

        self.page.tell("message", text=note, failed=False)
        self.service.files.submit((self, purpose), self._job(work, receive)._replace(subject=None))

    def _job(self, work: Callable[[], Iterator[Any]], receive: Callable[[Any], None]) -> Job:
        def deliver(result: Any) -> None:
            with suppress(AttributeError, RuntimeError):  # the page is closed
                self.document.add_next_tick_callback(self._guarded(partial(receive, result), False))

        return Job(work, deliver, self.view.model.fingerprint)

    def _guarded(self, action: Callable[..., None], by_user: bool = True) -> Callable[..., None]:
        """Bad input becomes the page's message, until the user's next step."""

        def run(*arguments: Any) -> None:
            if by_user:
                self.page.tell("message", text="", failed=False)
            try:
                action(*arguments)
            except InputError as error:
                self.page.tell("message", text=str(error), failed=True)

        return run

    def _on(self, box: TextInput, action: Callable[[], None]) -> None:
        box.on_change("value", lambda attr, old, new: self._guarded(action)())

    def _button(self, label: str, action: Callable[[], None]) -> Button:
        button = Button(label=label, align="end")
        button.on_click(lambda event: self._guarded(action)())
        return button


def _keys(view: View) -> dict[str, str]:
    """What the map depends on, and what the portrait does."""
    mapped = view.model.fingerprint, settings_of(view.axes, {}), view.fixed, view.cycles
    return {"map": json.dumps(mapped), "point": json.dumps([view.model.fingerprint, view.values])}
