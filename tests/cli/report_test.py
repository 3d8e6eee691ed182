"""The report in a real browser. With COPPICE_SCREENSHOTS=FOLDER it leaves a picture of each page there."""
import json
import os
import shutil
import unittest
from pathlib import Path

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.support.select import Select

from harness import ROOT, SHOP, STOPPED, ProgramTest, market_split


class Report(ProgramTest):
    @classmethod
    def setUpClass(cls):
        options = webdriver.ChromeOptions()
        options.binary_location = shutil.which("chromium")
        for flag in ("--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync",
                     "--disable-background-networking", "--disable-component-update", "--disable-dev-shm-usage",
                     "--host-resolver-rules=MAP * ~NOTFOUND", "--window-size=1300,1900",
                     *(["--no-sandbox"] if os.geteuid() == 0 else [])):
            options.add_argument(flag)
        options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
        cls.browser = webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)
        cls.addClassCleanup(cls.browser.quit)

    def open(self, run_file="run.h5"):
        self.call("report", run_file, "--html", "page.html")
        self.browser.get((self.folder / "page.html").as_uri())

    def tearDown(self):
        if folder := os.environ.get("COPPICE_SCREENSHOTS"):
            self.browser.save_screenshot(str(Path(folder) / f"{self._testMethodName}.png"))
        self.assertEqual(self.browser.get_log("browser"), [])
        self.assertEqual(self.browser.execute_script("return performance.getEntriesByType('resource')"), [])

    def all(self, selector, within=None):
        return (within or self.browser).find_elements(By.CSS_SELECTOR, selector)

    def texts(self, selector, within=None):
        return [node.get_attribute("textContent") for node in self.all(selector, within)]

    def card(self, title):
        return self.browser.find_element(By.XPATH, f"//*[contains(@class, 'card')][div/h3 = '{title}']")

    def point_at(self, node, x=0, y=0):
        self.browser.execute_script("arguments[0].scrollIntoView({block: 'center'})", node)
        return webdriver.ActionChains(self.browser, duration=0).move_to_element_with_offset(node, x, y)

    def tip(self, title, x=0, y=0):
        self.point_at(self.all("svg", self.card(title))[0], x, y).perform()
        return self.browser.find_element(By.ID, "tip").text

    def test_a_solve_in_three_sittings(self):
        hard = self.write("hard.lp", market_split(7, 70))
        for ranks in (0, 2, 0):
            self.call("solve", hard, "--out", "run.h5", "--threads", 2, "--node-limit", 20000, ranks=ranks,
                      status=STOPPED)
        self.open()
        history = self.card("Incumbent and bound over time")
        self.assertEqual(self.texts(".label", history), ["time (s)", "objective"])
        self.assertEqual(len(self.all(".mark", history)), 2)
        self.assertGreater(len(self.all(".tick", history)), 5)
        self.assertRegex(self.tip("Incumbent and bound over time", 250),
                         r"time \(s\): [\d.]+\nincumbent: \d.*\nbound: \d")
        self.assertRegex(self.tip("How busy each worker was", 250), r"rank 1, thread 1\nbusy [\d.]+%")
        Select(self.all("select", self.card("How busy each worker was"))[0]).select_by_visible_text("1")
        self.assertIn("rank 0, thread 1", self.tip("How busy each worker was", 250))

    def test_a_tour_and_sites_are_drawn_on_a_map(self):
        self.write("stops.csv", "name,x,y\n<b>south,0,0\nnorth,0,9\neast,9,4\n")
        self.write("b.toml", "".join(f'[[job]]\nkind = "{kind}"\ninput = "{file}"\n' for kind, file in (
            ("tsp", "stops.csv"), ("tsp", ROOT / "configs/towns.csv"), ("locate", ROOT / "configs/depots.csv"))))
        self.call("run", "b.toml")
        self.open("b.h5")
        self.all("#results tbody tr")[0].click()
        names = self.all(".name", self.card("Shortest tour"))
        self.assertEqual([name.text for name in names], ["<b>south", "north", "east"])
        self.assertGreater(names[0].location["y"], names[1].location["y"])
        self.all("#results tbody tr")[2].click()
        self.assertIn("32 nodes", self.texts("figcaption", self.card("Sites and their customers"))[0])

    def test_schedules_are_gantt_charts(self):
        self.call("schedule", "tardiness", self.write("jobs.csv", "job,time,due\n<i>long,9,9\nshort,1,9\n"), "--out",
                  "run.h5")
        self.open()
        self.assertRegex(self.tip("Optimal schedule", 0, -38) + self.tip("Optimal schedule", 0, 0),
                         r"^job <i>long: \d to \d+\ndue at 9$")
        self.call("schedule", "no-wait", ROOT / "configs/bakery.csv", "--out", "shop.h5")
        self.open("shop.h5")
        self.assertEqual(self.texts(".tick", self.card("Optimal schedule"))[:4], ["mix", "prove", "bake", "pack"])
        self.point_at(self.all("svg", self.card("Optimal schedule"))[0]).click_and_hold().move_by_offset(200, 0) \
            .release().perform()
        self.assertEqual(self.texts("button", self.card("Optimal schedule")), ["zoom out"])

    def test_a_front_is_plotted(self):
        self.call("pareto", ROOT / "configs/fleet.lp", "--objective", "cost,emissions", "--out", "run.h5")
        self.open()
        self.assertRegex(self.tip("The front"), r"(?s)\b[789]\d\d\b.*\b2\d\d\b")

    def test_every_job_opens_and_a_cutting_plan_is_drawn(self):
        self.call("run", ROOT / "configs/every-job.toml")
        self.open("every-job.h5")
        for row in range(len(self.all("#results tbody tr"))):
            self.all("#results tbody tr")[row].click()
        self.assertIn("length (units of the input)", self.texts(".label"))

    def test_a_sweep(self):
        self.call("sweep", ROOT / "tests/data/sweep/capital-5x30.lp", "--rhs-scale", 0.15, "--out", "run.h5")
        self.open()
        title = "Optimum over the range"
        self.assertEqual(len(self.all("tbody tr", self.card("steps"))), 37)
        self.assertRegex(self.tip(title), r"optimum: \d+\ntheta in \[0\.4\d*, 0\.\d+\)\nenters: x\d+")
        ticks = self.texts(".tick", self.card(title))
        self.point_at(self.all("svg", self.card(title))[0]).click_and_hold().move_by_offset(90, 0).release().perform()
        self.assertNotEqual(self.texts(".tick", self.card(title)), ticks)
        self.all("button", self.card(title))[0].click()
        self.assertEqual(self.texts(".tick", self.card(title)), ticks)

    def test_a_stopped_sweep_has_its_bound(self):
        self.call("sweep", ROOT / "tests/data/sweep/capital-5x30.lp", "--rhs-scale", 0.15, "--out", "run.h5",
                  "--node-limit", 100, "--threads", 1, status=STOPPED)
        self.open()
        self.assertEqual(self.texts(".legend span", self.card("Optimum over the range")), ["best so far", "bound"])

    def test_a_network_and_its_curve(self):
        self.call("reliability", ROOT / "tests/data/grid-12x12.edges", "--p", 0.9, "--importance",
                  "--curve", "0.5:1:11", "--out", "run.h5")
        self.open()
        self.assertRegex(self.tip("Links by importance", 5, 3), r"link \d+: .*\nimportance .*: [\d.e-]+")
        self.assertGreater(len({path.get_attribute("stroke") for path in self.all(".links")}), 3)
        self.assertIn("works): 0.9\nreliability (probability): 0.903002735137",
                      self.tip("Reliability curve", 180, -110))

    def test_names_stay_text(self):
        names = ["</script><script>document.title='x'</script>", "<img src=x onerror=alert(1)>", "<!--&amp;"]
        self.write("<b>n.csv", f"from,to\n{names[0]},{names[1]}\n{names[1]},{names[2]}\n")
        self.write("b.toml", f'[[job]]\nname = {json.dumps(names[0])}\nkind = "reliability"\ninput = "<b>n.csv"\n'
                   'p = 0.5\nimportance = true\n[[job]]\nkind = "solve"\ninput = "<i>gone"')
        self.call("run", "b.toml", status=2)
        self.open("b.h5")
        self.assertEqual((self.all("main img, main b, main script"), self.browser.title), ([], "b.toml – Coppice"))
        self.assertEqual(self.texts("#job h2"), names[:1])
        self.assertLessEqual(set(names), set(self.texts("td", self.card("importance"))))
        self.all("#results tbody tr")[1].click()
        self.assertIn("<i>gone: cannot be read", self.all("#job")[0].text)

    def test_the_example_batch(self):
        self.call("run", ROOT / "configs/study.toml")
        self.open("study.h5")
        self.assertIn("backbone node-p=", self.tip("Jobs compared"))
        self.all("#results tbody tr")[4].click()
        self.assertEqual(len(self.all("tbody tr", self.card("steps"))), 5)
        self.all("#results tbody tr")[3].click()
        self.assertIn("Yewdale", self.texts(".name", self.card("Links by importance")))

    def test_ten_thousand_jobs_make_a_small_document(self):
        self.write("shop.lp", SHOP)
        self.write("b.toml", f'[[job]]\nkind = "solve"\ninput = "shop.lp"\nvary.seed = {list(range(10000))}')
        self.call("run", "b.toml")
        self.open("b.h5")
        self.assertLess(self.browser.execute_script("return document.querySelectorAll('*').length"), 2500)
        seed = self.browser.find_element(By.XPATH, "//th[. = 'seed']")
        seed.click()
        self.browser.find_element(By.XPATH, "//th[. = 'seed']").click()
        self.assertEqual(self.texts("#results tbody tr:first-child td")[0], "shop seed=9999")
        self.all("#results input")[0].send_keys("seed=1234")
        [row] = self.all("#results tbody tr")
        row.click()
        self.assertEqual(self.texts("#job h2"), ["shop seed=1234"])
        self.assertIn("objective: 29.25", self.tip("Jobs compared"))


if __name__ == "__main__":
    unittest.main()
