import re
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

from compcore.reports.figures.entry import FigureFile
from compcore.reports.pages.gallery import write_gallery
from compcore.reports.pages.mathml import equation
from compcore.reports.panels.area import course_of
from compcore.support.documents import read_yaml
from compcore.support.entries import validated

FILES = sorted((Path(__file__).parents[2] / "config" / "figures").glob("*.yaml"))


def test_the_gallery_follows_the_sources_and_marks_only_what_they_give(tmp_path):
    sources = {path.stem: validated(FigureFile, read_yaml(path)) for path in FILES}
    write_gallery(tmp_path / "index.html", sources, [])
    page = (tmp_path / "index.html").read_text()
    for source in ("castillo2020", "suomenrinne2017"):
        numbers = [(int(c), int(k)) for c, k in re.findall(rf'id="{source}-fig(\d)_(\d+)"', page)]
        assert len(numbers) > 10 and numbers == sorted(numbers)
    assert page.index('id="suomenrinne2017"') < page.index('id="group_defence"')
    figures = dict(re.findall(r'<figure id="([^"]+)">(.*?)</figure>', page, re.DOTALL))
    assert not re.search(r'"published">\s*<span', figures["castillo2020-fig4_6"])
    sizes = figures["suomenrinne2017-fig3_2"].partition('"chosen"')
    assert "K</mi></math> = 100" in sizes[0] and re.search("K</mi></math> = (inf|∞)", sizes[2])
    assert "Figure 2.6. Longer contests" in figures["castillo2020-fig2_6"]
    for caption in re.findall(r"</h3>(.*?)<details", page, re.DOTALL):
        assert not re.search(r"\$|\b[a-z]\d\d?\b|\b[a-z]_", re.sub("<[^>]*>", " ", caption))
    assert "findings.html" not in page and "Our addition" in figures["marva2023-coexistence_area"]


@pytest.mark.parametrize(
    ("values", "course"),
    [
        ([0, 1, 0.95, 2], "rises"),
        ([1, 0.95, 0.85, 2], "falls_then_rises"),
        ([0, 2, 1], "rises_then_falls"),
        ([1, 1.05, 1], "constant"),
    ],
)
def test_the_course_of_a_curve_is_more_than_its_ends(values, course):
    assert course_of(np.array(values), noise=0.1) == course


def test_equations_keep_their_brackets_and_never_become_markup():
    def shown(text):
        tree = ElementTree.fromstring(equation(text).replace("<wbr>", ""))
        return "".join(tree.itertext()), {element.tag for element in tree.iter()}

    assert shown("u1' = a - (b - c)*(d + u1)^2")[0] == "u1′=a−(b−c)(d+u1)2"
    assert {"mfrac", "msqrt"} <= shown("a / sqrt(b)")[1]
    assert shown("<img src=x>") == ("<img src=x>", {"div", "code"})
