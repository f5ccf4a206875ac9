"""How long a user of the explorer waits, by the browser's clock. There is no peer, only a goal."""

import shutil
import statistics
import time

from compcore.explorer.entry import start
from tests.benchmarks.timing import Missing, Row
from tests.browser import User, chromium

# From the user's event until the frame after the one that Bokeh painted with the finished result.
STOPWATCH = """([event, part, plot]) => {
    const view = [...Bokeh.index.all_views()].find(view => view.model.name === plot);
    const section = document.querySelector(part);
    window.waited = null;
    addEventListener(event, ({timeStamp}) => {
        const stop = () => (window.waited = performance.now() - timeStamp);
        let begun = false;
        const poll = () => {
            const done = section.dataset.state === "done";
            const loaded = [...view.computed_renderer_views].every(own => own.has_finished());
            begun ||= !done;
            // Not `view.ready`, which hangs once Bokeh has dropped a scheduled paint.
            const painted = !view._invalidate_all && !view._invalidated_painters.size;
            if (begun && done && loaded && painted) requestAnimationFrame(stop);
            else setTimeout(poll);
        };
        poll();
    }, {once: true, capture: true});
}"""


def rows():
    if not (shutil.which("chromium") or shutil.which("chromium-browser")):
        yield Missing("the explorer", "Chromium")
        return
    settings = ["g1=5.8", "g2=6.4"]
    with start("holling4", settings, True, 0, False) as explorer, chromium() as browser:
        user = User(browser, explorer.url).settle("g1=5.8")

        def waited(action, *watched):
            user.page.evaluate(STOPWATCH, watched)
            action()
            seconds = (
                user.page.wait_for_function("window.waited", timeout=20_000).json_value() / 1000
            )
            time.sleep(0.6)
            user.settle()
            return seconds

        handle = user.widget("slider g1", ".noUi-handle")
        moves = [
            waited(lambda: handle.press("ArrowRight"), "keydown", "#map", "outcomes")
            for _ in range(15)
        ]
        assert user.text("#status").startswith("600 × 600")
        places = [(0.3 + 0.1 * k, 0.3 + 0.1 * (7 * k % 15)) for k in range(15)]
        clicks = [
            waited(lambda p=place: user.click("outcomes", *p), "pointerup", "#point", "portrait")
            for place in places
        ]
    yield Row("explorer, `holling4`, 600 × 600", statistics.median(moves), "the goal", 0.1, "move")
    yield Row("explorer, `holling4`, portrait", statistics.median(clicks), "the goal", 0.3, "click")
