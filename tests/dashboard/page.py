"""The dashboard in a browser, found by what a person sees."""

import json
import re

from playwright.sync_api import expect

from tests.support.process import PATIENCE_SECONDS

expect.set_options(timeout=PATIENCE_SECONDS * 1000)

LAPTOP = {"width": 1366, "height": 700}


class Dashboard:
    def __init__(self, browser, control, **options):
        self.control = control
        self.page = browser.new_context(viewport=LAPTOP, **options).new_page()
        self.page.set_default_timeout(PATIENCE_SECONDS * 1000)
        self.complaints = []
        self.urls = []
        self.asked = []
        self.page.on("console", lambda message: self.complaints.append(message.text))
        self.page.on("pageerror", lambda error: self.complaints.append(f"uncaught: {error}"))
        self.page.on("request", lambda request: self.urls.append(request.url))
        self.page.on("websocket", self._follow)

    def _follow(self, socket):
        self.urls.append(socket.url)
        socket.on("framesent", lambda text: self.asked.append(json.loads(text)))

    def go(self, place):
        self.page.goto(f"http://{self.control}/#{place}")

    def tab(self, name):
        self.page.get_by_role("navigation").get_by_role("link", name=name).click()

    def panel(self, name):
        return self.page.get_by_role("region", name=name, exact=True)

    def form(self, name):
        return self.page.get_by_role("form", name=name, exact=True)

    def connection(self):
        return self.page.get_by_role("status", name="Connection")

    def submit(self, form_name, button, **values):
        """The values are by the request's keys, with __ for a dot."""
        form = self.form(form_name)
        for key, value in values.items():
            field = form.locator(f'[name="{key.replace("__", ".")}"]')
            if isinstance(value, bool):
                field.set_checked(value)
            elif field.evaluate("field => field.tagName") == "SELECT":
                field.select_option(value)
            else:
                field.fill(value)
            # A choice may change the other fields, at the next drawing.
            self.page.evaluate("new Promise(requestAnimationFrame)")
        form.get_by_role("button", name=button, exact=True).click()
        return form

    def level(self, side, price, venue="nasdaq"):
        """Its cells: the price, displayed, ranked only, hidden, and the orders."""
        rows = self.panel(f"{venue} ladder").get_by_role("rowgroup", name=side).get_by_role("row")
        return rows.filter(has=self.page.get_by_text(price, exact=True)).get_by_role("cell")

    def row(self, panel, text):
        return self.panel(panel).get_by_role("row").filter(has_text=text)

    def watched(self):
        return [each["watch"] for each in self.asked if "watch" in each][-1]

    def excuse(self, pattern):
        """The browser logs each failed request by itself, and no page can keep it from that."""
        self.page.evaluate("0")
        self.complaints[:] = [each for each in self.complaints if not re.search(pattern, each)]

    def foreign_requests(self):
        own = (f"http://{self.control}/", f"ws://{self.control}/")
        return [url for url in self.urls if not url.startswith(own)]
