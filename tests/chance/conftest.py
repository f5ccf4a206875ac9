import pytest

from compcore.models.model import Model
from compcore.models.reading import definition_in


@pytest.fixture
def typed():
    """A model from the text of its file."""
    return lambda text: Model(definition_in("typed", text))
