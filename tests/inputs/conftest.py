from functools import partial

import pytest
from reading import read_file


@pytest.fixture
def read(tmp_path):
    return partial(read_file, tmp_path)
