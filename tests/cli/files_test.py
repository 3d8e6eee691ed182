"""Every format that people save or type gives the same result in each of its ordinary forms."""
import gzip
import re
import unicodedata
import unittest

from harness import SHOP, ProgramTest

# The command with {} for the file, and the clean file.
TABLES = [
    ("reliability {} --importance", "from,to,p\nKöln,Bonn,0.9\nBonn,Trier,0.95\nTrier,Köln,0.85\nTrier,Mainz,0.5\n"),
    ("reliability {}", "from,to,mtbf,mttr\nKöln,Bonn,12000.5,8\nBonn,Trier,900,2.5\n"),
    ("tsp {}", "town,x,y\nKöln,0,0\nBonn,1030.5,0\nTrier,-10,20\nMainz,0,17.25\nUlm,500,500\n"),
    ("tsp {}", "km,Köln,Bonn,Trier,Ulm\nKöln,0,25.5,170,1180.5\nBonn,25.5,0,150,160\nTrier,170,150,0,140.25\n"
               "Ulm,1180.5,160,140.25,0\n"),
    ("tsp {}", "from,to,km\nKöln,Bonn,5.5\nKöln,Ulm,7\nBonn,Ulm,9\n"),
    ("locate {}", "town,x,y,demand,opening cost\nKöln,0,0,3,1600.5\nBonn,900,0,7,1200\nUlm,-10,800,0.5,900\n"),
    ("schedule tardiness {}", "job,time,due,weight\nTür,4.5,5,3\ngate,2.5,3,0.5\nrack,7,8,2\n"),
    ("schedule no-wait {}", "product,mix,bake\nBrötchen,15,50.5\nrye,10,15\ncake,30,5\n"),
    ("allocate {} --budget 9", "name,quadratic,linear,upper\nKöln,0.5,-1012.5,4\nBonn,2,-3.5,20\n"),
    ("cutstock {} --capacity 3000", "name,size,quantity\nTür,1012.5,7\nsill,700,4\n"),
    ("expand {} --budget 1500", "from,to,cost,capacity,price,demand\nKöln,Bonn,9.5,20,-,-\nKöln,Bonn,2,4,1200.5,-\n"
                                "Köln,Bonn,-,-,-,12\n"),
    ("sweep shop.lp --cost {}", "name,change\ndesk,-2.5\nseat,1012.5\n")]
TEXTS = [
    ("solve {}", SHOP.replace("desk", "Pult_ä")),
    ("solve {}", "NAME\nROWS\n N cost\n G Öl\nCOLUMNS\n x cost 2 Öl 3\nRHS\n b Öl 4.5\nENDATA\n"),
    ("solve {}", "3 1 0\n5 4 3\n2 3 1\n4\n"),
    ("solve shop.lp --start {} --gap 90%", "desk 1\nseat 2\n"),
    ("reliability {}", "Köln Bonn 0.9\nBonn Trier 0.95\nTrier Köln 0.85\n"),
    ("reliability {} --p 0.9",
     'graph [\n node [ id 1 label "Köln" ]\n node [ id 2 ]\n edge [ source 1 target 2 ]\n]\n'),
    ("reliability {} --p 0.9", '<graphml><graph>\n<node id="Köln"/><node id="b"/>\n<edge source="Köln" target="b"/>\n'
                               "</graph></graphml>\n"),
    ("reliability {} --p 0.9", "p edge 3 2\ne 1 2\ne 2 3\n"),
    ("tsp {}", "NAME: Köln\nTYPE: TSP\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 10.5 0\n"
               "3 10 20\n4 0 17\nEOF\n"),
    ("locate {}", "2 2\n9 10\n9 12\n1 3 8\n1 7 2\n"),
    ("schedule tardiness {}", "3\n4 5\n2 3\n7 8\n"),
    ("schedule no-wait {}", "3 2\n15 10 30\n50 15 5\n"),
    ("pareto {}", "3 2\n5\n2 5 2\n3 4 3\n2 2 6\n"),
    ("pareto shop.lp --objective desk,seat --ask --weights 1,1 --answers {}", "5 0 < 3 3\n"),
    ("enumerate vertices {}", "Dreieck\nH-representation\nbegin\n3 3 rational\n0 1 0\n0 0 1\n3/2 -1 -1\nend\n"),
    ("enumerate vertices {} --lcp", "2,1,-5\n1,2,-6.5\n"),
    ("cutstock {}", "4\n10\n7\n3\n5\n4\n"),
    ("schedule classify {}", "1||Lmax\n"),
    ("run {} --fresh", '[[job]]\nname = "Köln"\nkind = "solve"\ninput = "shop.lp"\n')]

SAVED = {
    "byte-order mark and CRLF": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "UTF-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-be"),
    "UTF-32": lambda text: text.encode("utf-32"),
    "Windows-1252": lambda text: text.encode("cp1252"),
    "gzip": lambda text: gzip.compress(text.encode()),
    "empty lines": lambda text: ("\n" + text.replace("\n", " \n\n")).encode(),
    "no last line end": lambda text: text.rstrip().replace("\n", "\r").encode(),
    "code fence": lambda text: f"```text\n{text}```\n".encode()}


def by_cell(change, separator=","):
    return lambda text: "".join(separator.join(map(change, line.split(","))) + "\n" for line in text.splitlines())


def numbers(change, separator=","):
    return by_cell(lambda cell: change(cell) if re.fullmatch(r"-?[\d.]+", cell) else cell, separator)


def grouped(cell):
    return f"{float(cell):,}" if "." in cell else cell


TYPED = {
    "header in capitals": lambda text: text[:text.index("\n")].upper() + text[text.index("\n"):],
    "title and empty rows": lambda text: "Figures for the spring\n,,\n" + text.replace("\n", "\n,,\n"),
    "semicolons and decimal commas": numbers(lambda cell: cell.replace(".", ","), ";"),
    "tabs": by_cell(str, "\t"),
    "quotes": by_cell('"{}"'.format),
    "percentages": numbers(lambda cell: f"{float(cell):.0%}" if cell.startswith("0.") else cell),
    "first column last": lambda text: re.sub(r"(?m)^([^,\n]*),(.*)$", r"\2,\1", text),
    "commas between thousands": numbers(lambda cell: f'"{grouped(cell)}"'),
    "points between thousands": numbers(lambda cell: grouped(cell).translate(str.maketrans(",.", ".,")), ";"),
    "blanks between thousands": numbers(lambda cell: grouped(cell).replace(",", "\u202f")),
    "typographic minus": numbers(lambda cell: cell.replace("-", "\u2212")),
    "one accent apart from its letter": lambda text: text.replace("ö", unicodedata.normalize("NFD", "ö"), 1)}


class Files(ProgramTest):
    def answer(self, command, data, *more):
        self.write("shop.lp", SHOP)
        (self.folder / "input").write_bytes(data)
        out, errors = self.call(*command.format("input").split(), "--json", "--threads", 1, *more)
        return re.sub(r'"seconds":[^,}]*', "", out), errors

    def test_as_saved(self):
        for command, text in TABLES + TEXTS:
            clean = self.answer(command, text.encode())
            for form, save in SAVED.items():
                with self.subTest(text=text[:20], form=form):
                    self.assertEqual(self.answer(command, save(text)), clean)

    def test_as_typed(self):
        for command, text in TABLES:
            clean = self.answer(command, text.encode())
            for form, change in TYPED.items():
                with self.subTest(text=text[:20], form=form):
                    self.assertEqual(self.answer(command, change(text).encode()), clean)

    def test_another_script_needs_its_code_page_and_a_warning_says_so(self):
        for name, page in (("Москва", "cp1251"), ("北京市", "gbk"), ("表参道", "cp932"), ("서울시", "cp949")):
            text = f"town,x,y\n{name},0,0\nb,1,0\nc,0,1\n"
            with self.subTest(page=page):
                self.assertEqual(self.answer("tsp {}", text.encode(page), "--encoding", page),
                                 self.answer("tsp {}", text.encode()))
                self.assertRegex(self.answer("tsp {}", text.encode(page))[1], "input: line 2: .*--encoding")
        self.assertIn("--encoding needs a name", self.refusal("tsp", "input", "--encoding", "runes"))

    def test_one_stray_byte_leaves_the_other_letters_alone(self):
        tour = self.answer("tsp {}", "town,x,y\nKöln,0,0\nMünster,1,0\n".encode() + b"Caf\xe9,0,1\n")[0]
        self.assertEqual([name in tour for name in ("Köln", "Münster", "Café")], [True] * 3)

    def test_an_unknown_column_gets_a_warning_wherever_its_numbers_are(self):
        errors = self.answer("allocate {} --budget 9", b"name,quadratic,limit\na,1,\nb,2,1\n")[1]
        self.assertIn("the column 'limit' is not used", errors)

    def test_a_mark_that_could_be_either_is_refused(self):
        for text in ('x,y\n"1,600",0\n0,1\n', "x;y\n1.600;0\n0;1\n", 'x,y\n1.600,"2,5"\n0,1\n',
                     "x\ty\n750.000\t0\n1.250.000\t1\n"):
            self.assertRegex(self.refusal("tsp", self.write("input", text)), "line 2: .* thousands or decimals")


if __name__ == "__main__":
    unittest.main()
