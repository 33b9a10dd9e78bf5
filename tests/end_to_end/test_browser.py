"""Reports and the web page in headless Chromium. One browser serves all the tests."""

import itertools
import json
import os
import random
import shutil

import pytest
from harness import prose, wait_until
from report_file import SAMPLE

try:
    from selenium import webdriver
    from selenium.webdriver import Keys
except ImportError:
    webdriver = None

ESSAY = SAMPLE / "essays" / "living-with-the-tide.txt"
MARKUP = '</script><img src=x onerror="document.title=1"><!-- &amp;'


class Browser:
    """What a reader can do, by CSS selectors."""

    def __init__(self, driver, downloads):
        self.driver = driver
        self.downloads = downloads
        self.run = driver.execute_script

    def open(self, address):
        self.driver.get("about:blank")
        self.driver.get(address)

    def find(self, selector):
        return wait_until(lambda: self.driver.find_elements("css selector", selector), 30)[0]

    def click(self, selector):
        element = self.find(selector)
        # Below the strip at the top, and above the panel at the foot.
        self.run("arguments[0].scrollIntoView(); scrollBy(0, -180)", element)
        element.click()

    def press(self, *keys):
        self.driver.switch_to.active_element.send_keys(*keys)

    def texts(self, selector):
        return self.run(
            "return Array.from(document.querySelectorAll(arguments[0]), e => e.textContent)", selector
        )

    def await_text(self, selector, part):
        wait_until(lambda: any(part in text for text in self.texts(selector)), 30)

    def download(self, selector, name):
        path = self.downloads / name
        self.click(selector)
        wait_until(lambda: path.exists() and path.stat().st_size, 30)
        return path.read_bytes().decode("utf-8-sig")


@pytest.fixture(scope="module")
def chromium(tmp_path_factory):
    if not (webdriver and shutil.which("chromedriver")):
        end = pytest.fail if os.environ.get("CI") == "true" else pytest.skip
        end("needs the packages chromium, chromium-driver and python3-selenium")
    downloads = tmp_path_factory.mktemp("downloads")
    options = webdriver.ChromeOptions()
    # Containers have neither the rights for Chromium's sandbox nor much shared memory.
    for flag in ["headless", "no-sandbox", "disable-dev-shm-usage", "disable-gpu", "no-proxy-server"]:
        options.add_argument(f"--{flag}")
    options.add_argument("--window-size=1280,900")
    options.add_experimental_option("prefs", {"download.default_directory": str(downloads)})
    options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
    options.ignore_local_proxy_environment_variables()
    service = webdriver.chrome.service.Service(shutil.which("chromedriver"))
    with webdriver.Chrome(service=service, options=options) as driver:
        yield Browser(driver, downloads)


@pytest.fixture
def browser(chromium):
    """Fails the test on any error in a script, and on anything that the security policy blocked."""
    yield chromium
    assert [line for line in chromium.driver.get_log("browser") if line["source"] != "network"] == []


@pytest.fixture
def show(reprise, browser):
    """Runs a command with --report, opens the report, and gives the command's results."""

    def run(*arguments):
        results = reprise.json(*arguments, "--report", "report.html")
        browser.open((reprise.folder / "report.html").as_uri())
        return results

    return run


def percent(share):
    return f"{100 * share:.1f}%"


def test_marks_lie_on_the_passages_whatever_comes_before(reprise, browser, show):
    sources = {
        "latin": f"🐚🐚 {prose(9, 20)}. {prose(1, 30)}",
        "hebrew": " ".join(
            "".join(random.Random(n).choices("אבגדהוזחטיכלמנסעפצקרשת", k=6)) for n in range(30)
        ),
        "han": "".join(random.Random(0).choices("潮汐月海水岸波風雨雲山川森石砂船港灯星空𠮷𩸽", k=90)),
    }
    text = f"🌊👩‍👩‍👧 e\u0301 {prose(2, 20)}\r\n\r\n{prose(1, 30)} 🦀 {prose(3, 60)}\n{sources['hebrew']}\n\n"
    text += f"{prose(4, 60)} 🎣 {sources['han']}"
    [result] = show("check", reprise.write("essay.txt", text), "--against", reprise.write("s.jsonl", sources))
    places = sorted((p["query_start"], p["query_end"]) for s in result["sources"] for p in s["passages"])
    assert len(places) == 3
    assert browser.texts(".paper") == [text]
    assert browser.texts("mark") == [text[start:end] for start, end in places]
    browser.click("mark")
    assert browser.texts(".comparison .passage") == [prose(1, 30)] * 2


def test_a_passage_opens_beside_its_source_by_keyboard(reprise, browser, show):
    words = prose(1, 60).split()
    edited = " ".join([*words[:20], "swapped", *words[21:40], "two", "more", *words[40:]])
    pages = {"id": "book", "text": f"{prose(2)} {prose(1, 60)} {prose(5)} {prose(3, 30)}"}
    pages["layout"] = {"page_starts": [0, 100, 200]}
    book = reprise.write("book.jsonl", json.dumps(pages))
    show("compare", reprise.write("essay.txt", f"{edited} {prose(4)} {prose(3, 30)}"), book)
    browser.find("mark.edited").send_keys(Keys.ENTER)
    assert browser.texts(".side .differs") == ["swapped", "two more", words[20]]
    assert browser.texts(".page-number") == ["page 3"]
    browser.press(Keys.RIGHT)
    assert browser.texts(".comparison .facts") == ["Identical · 30 words"]
    browser.press(Keys.ESCAPE)
    assert not browser.find(".comparison").is_displayed()
    assert browser.driver.switch_to.active_element == browser.find("mark.identical")


def test_switches_agree_with_the_command_line(reprise, browser, show):
    # Sources that overlap, and a template that takes words out of the count.
    essay = ESSAY.read_text()
    reprise.write("more/overlap.txt", essay[300:1100])
    template = reprise.write("task.txt", essay[22:220])
    check = ["check", ESSAY, "--against", SAMPLE / "sources", "more", "--template", template]
    [first] = show(*check, "--exclude-quotes")
    ids = [source["id"] for source in first["sources"] + first["excluded_sources"]]
    browser.find("[name=min-words]").send_keys(Keys.CONTROL, "a", Keys.NULL, "30")
    flags = {
        "[name=quotations]": ["--exclude-quotes"],
        "[name=bibliography]": ["--exclude-bibliography"],
        "[name=small]": ["--min-words", 30],
        "[data-key=count1]": ["--exclude-source", ids[0]],
    }
    on = {"[name=quotations]", "[name=small]"}
    seen = set()
    # A Gray code: one click leads from each combination to the next.
    for step in range(1, 17):
        [result] = reprise.json(*check, *itertools.chain(*(flags[switch] for switch in on)))
        shares = {source["id"]: source["similarity"] for source in result["sources"]}
        expected = [percent(result["similarity"]), *(percent(shares.get(name, 0)) for name in ids)]
        assert browser.texts(".similarity, .share") == expected, on
        assert {switch for switch in flags if browser.find(switch).is_selected() != ("count" in switch)} == on
        seen.add(result["similarity"])
        switch = list(flags)[min(3, (step & -step).bit_length() - 1)]
        browser.run("document.querySelector(arguments[0]).click()", switch)
        on ^= {switch}
    assert len(seen) >= 8


def test_sources_past_the_limit_still_count(browser, show):
    [result] = show("check", ESSAY, "--against", SAMPLE / "sources", "--limit", 1)
    assert len(browser.texts(".share")) == 1
    assert browser.texts(".similarity") == [percent(result["similarity"])]
    browser.click("mark.hue-none")
    browser.await_text(".comparison", "past the limit")


def test_flags_show_in_place_on_a_phone_and_on_paper(browser, show):
    command = browser.driver.execute_cdp_cmd
    phone = {"width": 360, "height": 740, "deviceScaleFactor": 1, "mobile": False}
    command("Emulation.setDeviceMetricsOverride", phone)
    try:
        for inputs in [ESSAY.parent, ESSAY]:
            show("check", inputs, "--against", SAMPLE / "sources")
            assert browser.run("return document.documentElement.scrollWidth") <= 360
    finally:
        command("Emulation.clearDeviceMetricsOverride", {})
    assert browser.texts(".paper .suspect") == [c for c in ESSAY.read_text() if "\u0400" <= c <= "\u04ff"]
    assert "not a verdict" in browser.find(".caution").text
    browser.run("dispatchEvent(new Event('beforeprint'))")
    assert len(browser.texts(".appendix .sides")) == len(browser.texts("mark[role=button]")) > 0


def test_the_overview_leads_to_each_pair_and_runs_no_markup(reprise, browser, show):
    texts = {"b": f"{prose(1)} {MARKUP} {prose(2)}", f"={MARKUP}": prose(1), "a": prose(3)}
    check = ["check", reprise.write("class.jsonl", texts), "--against", "class.jsonl"]
    show(*check)
    assert browser.texts(".documents td:first-child") == [f"={MARKUP}", "b", "a"]
    browser.click(".documents th button")
    assert browser.texts(".documents td:first-child") == [f"={MARKUP}", "a", "b"]
    assert (len(browser.texts(".picture .member")), len(browser.texts(".picture .line"))) == (2, 1)
    assert (
        browser.download(".card .tools button", "similarity.csv")
        == reprise.run(*check, "--format", "csv").stdout
    )

    browser.click(".picture .line text")
    browser.await_text(".comparison h3", "b")
    assert browser.texts(".similarity") == ["100.0%"]
    browser.click(".alone a")
    browser.await_text(".paper", MARKUP)
    assert browser.texts("img") == []


def test_a_file_under_another_name_is_left_out_only_for_itself(reprise, browser, show):
    reprise.write("class/a.txt", prose(1))
    reprise.write("class/b.txt", f"{prose(1)} {prose(2)}")
    show("check", "class", "--against", "./class")
    assert browser.texts(".gauge") == ["100.0%", "50.0%"]


def test_the_page_adds_checks_and_deletes(reprise, serve, browser):
    token = "marker-0123456789abcdef"
    server = serve("--http", "127.0.0.1:0", "--tokens", reprise.write("tokens", f"marker {token} write:*"))
    browser.open(f"http://{server.http}/")
    browser.find("#sign-in:not([hidden]) input").send_keys("wrong", Keys.ENTER)
    browser.await_text("#messages", "does not know this token")
    browser.press(token, Keys.ENTER)

    browser.click("#tabs:not([hidden]) [href='#documents']")
    browser.click("#documents:not([hidden]) #new-collection")
    browser.press("coast", Keys.ENTER)
    browser.await_text("#library-collection", "coast")
    files = [*sorted((SAMPLE / "sources").iterdir()), reprise.folder / reprise.write("<i>empty.txt", "")]
    browser.find("#library-files").send_keys("\n".join(map(str, files)))
    browser.await_text("#listing h2", "3 documents")
    browser.await_text("#messages .notice", "<i>empty.txt")

    browser.click("[href='#check']")
    browser.find("#check:not([hidden]) #check-files").send_keys(str(ESSAY))
    browser.click("#start-check")
    browser.click("mark.edited")
    browser.await_text(".comparison h3", "salt-marshes.txt")
    browser.press(Keys.ESCAPE)
    browser.click("[name=quotations]")
    [result] = reprise.json("check", ESSAY, "--against", SAMPLE / "sources", "--exclude-quotes")
    assert browser.texts(".similarity") == [percent(result["similarity"])]
    browser.download("#save-report", "similarity-report.html")

    # Another text under a stored name replaces nothing unless the reader agrees.
    browser.click("[href='#documents']")
    other = reprise.folder / reprise.write("tides.txt", prose(1))
    browser.find("#documents:not([hidden]) #library-files").send_keys(str(other))
    browser.click("dialog[open] [type=button]")
    browser.await_text("#messages", "Cancelled")
    browser.click("#listing tbody tr:last-child button")
    browser.await_text("dialog[open]", "The Moon pulls")
    browser.press(Keys.ESCAPE)

    browser.click("#listing tbody input")
    browser.click("#delete-selected")
    browser.click("dialog[open] .primary")
    browser.await_text("#listing h2", "2 documents")
    assert browser.texts("#listing .name") == ["salt-marshes.txt", "tides.txt"]

    browser.open((browser.downloads / "similarity-report.html").as_uri())
    assert browser.texts(".similarity") == [percent(result["similarity"])]


def test_the_page_compares_a_dropped_file_with_a_pasted_text(serve, browser):
    server = serve("--http", "127.0.0.1:0")
    browser.open(f"http://{server.http}/")
    browser.find("#check:not([hidden]) textarea").send_keys(prose(1, 20))
    drop = """const dataTransfer = new DataTransfer();
              dataTransfer.items.add(new File([arguments[0]], 'dropped.txt'));
              dispatchEvent(new DragEvent('drop', {dataTransfer}));"""
    browser.run(drop, f"{prose(1, 20)} {prose(2, 60)}")
    browser.click("#start-check")
    browser.await_text("#messages", "is empty")
    browser.click("[value=each-other]")
    browser.click("#start-check")
    browser.find(".gauge")
    assert browser.texts(".gauge") == ["100.0%", "25.0%"]

    browser.click("[href='#check']")
    server.stop()
    browser.click("#check:not([hidden]) #start-check")
    browser.await_text("#messages", "did not answer")
