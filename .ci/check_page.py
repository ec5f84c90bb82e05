"""Drives the trace page in headless Chromium, by button and by keyboard, light and dark.

Usage: check_page.py FOLDER_OF_THE_BUILT_EXAMPLES [FOLDER_FOR_SCREENSHOTS]
"""

import os
import pathlib
import shutil
import subprocess
import sys
import tempfile

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys

FLAGS = "headless disable-gpu disable-quic no-first-run disable-background-networking disable-component-update disable-sync"


class Page:
    def __init__(self, browser, examples, folder):
        self.browser, self.examples, self.folder = browser, examples, folder

    def open(self, example, *text):
        path = self.folder / f"{example}.html"
        subprocess.run([self.examples / example, "--html", path, *text], capture_output=True)
        self.browser.get(path.as_uri())

    def texts(self, selector):
        return [element.get_attribute("textContent") for element in self.browser.find_elements(By.CSS_SELECTOR, selector)]

    def press(self, *keys):
        self.browser.find_element(By.TAG_NAME, "body").send_keys(*keys)

    def click(self, name):
        self.browser.find_element(By.ID, name).click()


def steps_by_button_and_keyboard(page):
    page.open("desk", "3*5+4n")
    for move, step in [("next", 2), ("next", 3), ("back", 2), ("last", 16), ("first", 1)]:
        page.click(move)
        assert page.texts("#counter") == [f"step {step} of 16"]
    for key, step in [(Keys.LEFT, 1), (Keys.RIGHT, 2), (Keys.END, 16), (Keys.RIGHT, 16), (Keys.LEFT, 15), (Keys.HOME, 1)]:
        page.press(key)
        assert page.texts("#counter") == [f"step {step} of 16"]


def shows_what_an_action_reads_and_writes(page):
    page.open("calc", "9 - 5 + 2")
    while not page.texts("#action")[0].startswith("reduce M"):
        assert page.texts("#action") != ["accept"]
        page.press(Keys.RIGHT)
    assert "val[top-2].acc.checked_sub(val[top].val)" in page.texts("#code")[0]
    assert page.texts("#stack .read td") == ["top", "T", "val = 5", "top-2", "T", "val = 9"]
    assert page.texts("#stack .written td") == ["new", "M2", "acc = 4"]
    assert page.texts("#input .current") == ["+"]


def grows_the_tree_under_every_evaluator(page):
    for example, value in [("calc", "↓ acc = 6"), ("prefix", "Num 3"), ("binary", "↑ value = 13.25")]:
        page.open(example)
        assert len(page.texts("#tree g")) == 1
        page.press(Keys.END)
        assert value in page.texts("#tree text") and page.texts("#action") == ["accept"]


def shows_what_waits(page):
    page.open("prefix", "3 + 4")
    while not page.texts("#action")[0].startswith("decided"):
        assert page.texts("#action") != ["accept"]
        page.press(Keys.RIGHT)
    assert page.texts("#stack .waiting td") == ["waits", "E", ""] and "Num 4" in page.texts("#tree .waiting text")
    page.browser.save_screenshot(str(page.folder / "waiting.png"))
    page.press(Keys.RIGHT)
    assert page.texts("#action") == ["run M1 -> empty"] and not page.texts("#tree .waiting")


def fits_a_wide_tree(page):
    page.open("while_code")
    page.press(Keys.END)
    page.browser.save_screenshot(str(page.folder / "wide.png"))
    measure = "const box = document.getElementById(arguments[0]).getBoundingClientRect(); return [box.width, box.height]"
    (width, height), (room_width, room_height) = (page.browser.execute_script(measure, name) for name in ["tree", "canvas"])
    assert width <= room_width and 0.8 * room_height <= height <= room_height, (width, height, room_width, room_height)


def keeps_text_as_text(page):
    text = "1 + </script><b id='injected'>\\\"&amp;<!--"
    page.open("calc", text)
    page.press(Keys.END)
    assert page.texts("#input") == [text] and not page.texts("#injected")
    assert page.texts("#action.error")[0].startswith('error: 1:5: invalid token "<"')


def is_light_or_dark(page):
    colours = []
    for scheme in ["light", "dark"]:
        page.browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"features": [{"name": "prefers-color-scheme", "value": scheme}]})
        page.open("calc", "9 - 5 + 2")
        page.press(*[Keys.RIGHT] * 12)
        colours.append(page.browser.execute_script("return getComputedStyle(document.body).backgroundColor"))
        page.browser.save_screenshot(str(page.folder / f"{scheme}.png"))
    assert colours[0] != colours[1]


def main(examples, screenshots=None):
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    for flag in [*FLAGS.split(), "window-size=1100,760", *(["no-sandbox"] if os.geteuid() == 0 else [])]:
        options.add_argument(f"--{flag}")
    checks = [steps_by_button_and_keyboard, shows_what_an_action_reads_and_writes, grows_the_tree_under_every_evaluator, shows_what_waits, fits_a_wide_tree, keeps_text_as_text, is_light_or_dark]
    with tempfile.TemporaryDirectory() as folder, webdriver.Chrome(options=options, service=Service(shutil.which("chromedriver"))) as browser:
        page = Page(browser, pathlib.Path(examples), pathlib.Path(screenshots or folder).resolve())
        for check in checks:
            check(page)
            assert not browser.get_log("browser"), f"{check.__name__} logged an error"
            assert browser.execute_script("return performance.getEntriesByType('resource').length") == 0
    print(f"page: {len(checks)} passed, 0 failed")


if __name__ == "__main__":
    main(*sys.argv[1:])
