import pytest
from hypothesis import HealthCheck, settings

from tests.support import Folder

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=400,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

SLOW = (
    "tests/conversion/test_round_trip.py",
    "tests/engine/test_damaged_records.py",
    "tests/engine/test_properties.py",
    "tests/engine/test_shortcuts.py",
    "tests/integration/",
    "tests/lsp/completion/",
    "tests/lsp/features/test_fix_all.py",
    "tests/lsp/features/test_hover.py",
    "tests/lsp/features/test_navigation.py",
    "tests/lsp/server/test_house_rules.py",
    "tests/lsp/test_holdings.py",
)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if item.nodeid.startswith(SLOW):
            item.add_marker(pytest.mark.slow)


@pytest.fixture
def folder(tmp_path):
    return Folder(tmp_path)


@pytest.fixture
def project(folder):
    folder.write("picalint.toml")
    return folder
