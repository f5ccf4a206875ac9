"""The manual's build must be able to fail."""

import pytest

from docs.builder import examples, reference


def test_examples_run_in_order_and_their_output_is_renewed(tmp_path):
    page = tmp_path / "page.md"
    page.write_text("```python\nx = 6\n```\n\n```python\nprint(7 * x)\n```\n\n```text\n41\n```\n")
    examples.main(page)
    assert page.read_text().endswith("```text\n42\n```\n")


@pytest.mark.parametrize(
    ("kind", "code", "said"),
    [("python", "1 / 0", "zero"), ("sh", "false", "non-zero"), ("yaml", "equations: {x: y}", "y")],
)
def test_a_broken_example_stops_the_build(tmp_path, kind, code, said):
    (page := tmp_path / "page.md").write_text(f"```{kind}\n{code}\n```\n")
    with pytest.raises(Exception, match=said):
        examples.main(page)


def test_a_key_without_a_meaning_stops_the_build():
    with pytest.raises(KeyError, match="colour_of_the_sky"):
        reference.meaning("colour_of_the_sky", ["panel"])
