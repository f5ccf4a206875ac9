"""The explorer in headless Chromium, driven as a user would."""

import os
import shutil
from contextlib import contextmanager

import pytest

LAPTOP = {"width": 1366, "height": 680}
_PATIENCE = 240_000  # ms: a new model is compiled first
_OFFLINE = [
    "--disable-gpu",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


@contextmanager
def chromium():
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    if not path and not os.environ.get("COMPCORE_REQUIRE_BROWSER"):
        pytest.skip("Chromium is not installed")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path or "chromium", args=_OFFLINE)


class User:
    def __init__(self, browser, url, viewport=LAPTOP):
        self.page, self.errors, self.requests = browser.new_page(viewport=viewport), [], []
        self.page.set_default_timeout(_PATIENCE)
        self.page.on("pageerror", lambda error: self.errors.append(str(error)))
        self.page.on("request", lambda request: self.requests.append(request.url))
        self.page.goto(url)

    def text(self, selector):
        return self.page.locator(selector).inner_text()

    def until(self, selector, words):
        self.page.locator(selector).filter(has_text=words).wait_for()

    def settle(self, address="", states=("done", "failed"), parts=("map", "point")):
        """Until the address has those words, and the pictures are of that view."""
        self.page.wait_for_function(
            "w => decodeURIComponent(location.search).includes(w)", arg=address
        )
        for part in parts:
            self.page.wait_for_selector(", ".join(f"#{part}[data-state={s}]" for s in states))
        self.page.wait_for_function("Bokeh.documents[0].is_idle")
        return self

    def model(self, name, script="model"):
        """The result of a script about the page's model of that name, and its view."""
        return f"""(() => {{
            const present = Bokeh.documents[0].roots().flatMap(root => [...root.references()]);
            const model = present.find(model => model.name === {name!r});
            const view = [...Bokeh.index.all_views()].find(view => view.model === model);
            return {script};
        }})()"""

    def widget(self, name, selector):
        script = self.model(name, f"view.shadow_el.querySelector({selector!r})")
        return self.page.evaluate_handle(script).as_element()

    def type(self, name, text):
        box = self.widget(name, "input, textarea")
        box.fill(text)
        box.press("Tab")

    def value(self, name):
        return self.page.evaluate(self.model(name, "model.value"))

    def press(self, label):
        self.page.get_by_role("button", name=label, exact=True).click()

    def edit(self, source):
        if self.page.locator("#editing.shut").count():
            self.press("Edit equations")
        self.type("source", source)
        self.press("Apply")

    def place(self, plot, x, y):
        """On the screen."""
        script = f"""[view.el.getBoundingClientRect().x + view.frame.x_scale.compute({x}),
            view.el.getBoundingClientRect().y + view.frame.y_scale.compute({y})]"""
        return self.page.evaluate(self.model(plot, script))

    def click(self, plot, x, y):
        self.page.mouse.click(*self.place(plot, x, y))

    def hover(self, x, y):
        across, up = self.place("outcomes", x, y)
        self.page.mouse.move(across + 1, up)
        self.page.mouse.move(across, up)
        self.page.wait_for_selector("#hover", timeout=10_000)
        return self.text("#hover").splitlines()[0]

    def save(self, label, folder):
        with self.page.expect_download() as download:
            self.press(label)
        download.value.save_as(path := folder / download.value.suggested_filename)
        return path
