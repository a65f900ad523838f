"""Headless Chromium, which can reach loopback and nothing else."""

import shutil

from selenium import webdriver
from selenium.webdriver.chrome.service import Service

from harness.waiting import wait_until


class Browser:
    def __init__(self):
        options = webdriver.ChromeOptions()
        for flag in ("headless=new", "no-sandbox", "disable-gpu", "disable-dev-shm-usage", "no-proxy-server",
                     "disable-background-networking", "hide-scrollbars",
                     "host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"):
            options.add_argument("--" + flag)
        options.ignore_local_proxy_environment_variables()
        options.set_capability("goog:loggingPrefs", {"browser": "WARNING"})
        program = shutil.which("chromedriver")
        assert program, "chromedriver is not installed"
        self.driver = webdriver.Chrome(service=Service(program), options=options)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.driver.quit()

    def open(self, port, width=1200, height=800, scheme="light"):
        self.driver.get("about:blank")
        self.complaints()
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", {
            "width": width, "height": height, "deviceScaleFactor": 1, "mobile": False})
        self.driver.execute_cdp_cmd("Emulation.setEmulatedMedia", {
            "features": [{"name": "prefers-color-scheme", "value": scheme}]})
        self.driver.get(f"http://127.0.0.1:{port}/")

    def evaluate(self, expression, *arguments):
        return self.driver.execute_script("return " + expression, *arguments)

    def find(self, selector):
        return self.driver.find_element("css selector", selector)

    def texts(self, selector):
        """Of the visible elements that match, all at one instant."""
        return self.evaluate("[...document.querySelectorAll(arguments[0])].filter((each) => "
                             "each.checkVisibility()).map((each) => each.textContent)", selector)

    def wait_text(self, selector, part):
        wait_until(lambda: any(part in text for text in self.texts(selector)),
                   lambda: f"{part!r} in {selector}, which has {self.texts(selector)}", interval=0.1)

    def complaints(self):
        """Script errors, failed loads and breaches of the content policy since the last call."""
        return [entry["message"] for entry in self.driver.get_log("browser")]
