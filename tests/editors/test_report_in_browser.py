"""The HTML report in real Chromium. Its screenshots, among them the README's, go to `build`."""

import random
import shutil

import pytest

from tests.support import ROOT, Folder, idn, record

pytestmark = pytest.mark.editors

SCREENSHOTS = ROOT / "build" / "screenshots"
WITHOUT_NETWORK = [
    *("--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"),
    *("--disable-background-networking", "--disable-component-update"),
]
LABEL = "4241 Beilage zu$tSeewind"
CARRIER = "4243 Erscheint auch als$nOnlineausgabe$tSeewind"
OLD = ("0200 9001:01-01-99", f"4242 !{idn(999_999)}!")
MARKUP = "</script><img src=x onerror=\"document.title='run'\">"


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright  # Only `make test-editors` installs it.

    with sync_playwright() as playwright:
        chromium = shutil.which("chromium")
        yield playwright.chromium.launch(executable_path=chromium, args=WITHOUT_NETWORK)


@pytest.fixture
def open_report(browser, tmp_path):
    """Opens the report on some records, and fails if the page logs an error or loads anything."""
    folder, pages, trouble = Folder(tmp_path), [], []

    def open_page(records, *options, name="a.pica3", **settings):
        folder.write(name, "\n".join(records))
        folder.run("check", name, "--output-file", "report.html", *options)
        address = (tmp_path / "report.html").as_uri()
        page = browser.new_page(permissions=["clipboard-read", "clipboard-write"], **settings)
        page.on("console", lambda message: trouble.append(message.text))
        page.on("pageerror", trouble.append)
        page.on("request", lambda request: request.url == address or trouble.append(request.url))
        page.goto(address)
        pages.append(page)
        return page

    yield open_page
    for page in pages:
        page.close()
    assert trouble == []


@pytest.fixture
def page(open_report):
    records = [
        record(idn(1), LABEL, "0210 1241:01-01-20", "2110 2433247-1", title="Die @Fo\u0308rde"),
        record(idn(2), CARRIER, "0210 0012:01-01-20", title=MARKUP),
        record(idn(3), *OLD, title="Priel"),
        f"0500 Abxz\n4000 Watt\n{LABEL}\n",
    ]
    return open_report(records, "--select", "REL003,REL012,REL024")


def titles(page):
    return page.locator(".record h3").all_text_contents()


def copied(page):
    page.get_by_role("button", name="Copy IDNs").click()
    page.locator("#copied", has_text="Copied").wait_for()
    return page.evaluate("navigator.clipboard.readText()").split()


def test_a_finding_is_marked_corrected_and_explained(page):
    first = page.locator(".record").first
    assert first.locator(".facts b").all_text_contents() == [idn(1), "2433247-1", "1241"]
    assert first.locator("mark").text_content() == "Beilage zu"
    assert first.locator(".field").last.text_content() == "4241 Supplement zu$tSeewind"
    assert first.locator("ins").text_content() == "Supplement zu"
    first.get_by_role("button", name="Explain rule REL003").click()
    assert "Wrong:" in first.locator(".explanation").inner_text()


def test_infos_start_hidden_and_record_text_stays_text(page):
    assert titles(page) == ["Die Förde", MARKUP, "Watt"]
    assert page.locator("img").count() == 0
    page.get_by_label("Infos").check()
    assert "Priel" in titles(page)


def test_filters_search_and_charts_narrow_the_list(page):
    page.get_by_label("Search").fill("FORDE beilage zu$tsee")
    assert titles(page) == ["Die Förde"]
    page.get_by_label("Search").fill("priel")
    page.get_by_role("button", name="Show infos").click()
    assert titles(page) == ["Priel"]
    page.get_by_role("button", name="Reset").click()
    page.locator("#status", has_text="3 records, 3 findings").wait_for()
    page.locator("#library").select_option("changedBy:0012")
    assert titles(page) == [MARKUP]
    page.locator("#library").select_option("")
    bar = page.locator(".row", has_text="4241")
    bar.click()
    assert (titles(page), bar.get_attribute("aria-pressed")) == (["Die Förde", "Watt"], "true")
    bar.click()
    assert len(titles(page)) == 3


def test_copying_names_the_records_without_an_idn(page):
    assert copied(page) == [idn(1), idn(2)]
    assert "lack of an IDN: 1 record" in page.locator("#copied").text_content()


def test_without_a_clipboard_the_idns_are_selected(page):
    page.evaluate("() => { navigator.clipboard.writeText = () => Promise.reject(new Error()); }")
    page.get_by_role("button", name="Copy IDNs").click()
    assert page.locator("#idns:focus").input_value().split() == [idn(1), idn(2)]


def test_the_keyboard_reaches_the_list(page):
    for key in ("Tab", "Enter", "Tab"):
        page.keyboard.press(key)
    page.keyboard.type("watt")
    assert titles(page) == ["Watt"]
    for _ in range(9):
        page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    assert page.locator(".record .explanation").is_visible()


def test_a_field_of_a_dump_has_its_pica3_tag_and_its_correction(open_report):
    dump = f"002@ \x1f0Abxz\x1e003@ \x1f0{idn(1)}\x1e039B \x1faBeilage zu\x1ftEbbe\x1e\n"
    page = open_report([dump], "--select", "REL003,REC001", "--lang", "de", name="a.dat")
    assert page.locator("dt").all_text_contents() == ["Fehlt", "Ist", "Soll"]
    assert page.locator(".tag").all_text_contents() == ["4000", "4241", "4241"]
    assert page.locator(".field").last.text_content() == "039B $aSupplement zu$tEbbe"


def test_a_long_list_comes_in_pages_but_is_copied_and_printed_whole(open_report):
    page = open_report([record(idn(it), LABEL) for it in range(1010)], "--select", "REL003")
    assert len(titles(page)) == 50
    page.get_by_role("button", name="Show more (960 left)").click()
    assert len(titles(page)) == 100
    assert len(copied(page)) == 1010
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    page.emulate_media(media="print")
    assert len(titles(page)) == 1000
    assert "Not printed: 10 records" in page.locator("#print-rest").inner_text()
    assert page.locator("#explanations .explanation").is_visible()
    assert not page.locator("#filters").is_visible()
    page.evaluate("dispatchEvent(new Event('afterprint'))")
    assert len(titles(page)) == 100


def test_a_sound_delivery_says_so(open_report):
    page = open_report([record(idn(1))], "--select", "REL")
    assert page.locator("#empty").inner_text().strip() == "There is nothing to do."


def invented_delivery(count):
    """Yields serials with made-up titles, a few of them with typical faults."""
    chance = random.Random(7)
    kinds = ("Jahrbuch", "Mitteilungen", "Blätter", "Zeitschrift", "Beiträge")
    topics = ("Küstenforschung", "Deichbau", "Seezeichenkunde", "Inselgeschichte", "Vogelzug")
    faults = {
        LABEL: 0.04,
        CARRIER: 0.03,
        "1500 /1deu": 0.025,
        "2010 3000-0071*": 0.015,
        "4243 Erscheint auch als$nOnline-Ausgabe,2010-2014$tSeewind": 0.02,
        "4030 LÃ¼beck : Fördeverlag": 0.008,
    }
    for number in range(count):
        fields = [fault for fault, share in faults.items() if chance.random() < share]
        library = chance.choices(("1101", "1230", "1412", "1507", "1688"), (9, 6, 4, 2, 1))[0]
        fields.append(f"0210 {library}:12-03-24 09:30:00")
        fields += OLD if chance.random() < 0.4 else [f"0200 {library}:04-10-21"]
        digits = str(9_000_000 + number)
        check = sum(int(digit) * weight for weight, digit in enumerate(digits[::-1], 2)) % 11
        fields.append(f"2110 {digits}-{'0123456789X'[check]}")
        title = f"{chance.choice(kinds)} für {chance.choice(topics)}"
        yield record(idn(number), *fields, title=title)


@pytest.mark.parametrize(("lang", "scheme"), [("en", "light"), ("de", "dark")])
def test_both_themes_fit_wide_and_narrow_windows(open_report, lang, scheme):
    size = {"width": 1280, "height": 960}
    options = {"name": "delivery.pica3", "color_scheme": scheme, "viewport": size}
    page = open_report(invented_delivery(2400), "--lang", lang, **options)
    page.screenshot(path=SCREENSHOTS / f"report-{lang}.png")
    red = page.evaluate("getComputedStyle(document.body).backgroundColor.match(/\\d+/)[0]")
    assert (int(red) < 128) == (scheme == "dark")
    page.set_viewport_size({"width": 360, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
