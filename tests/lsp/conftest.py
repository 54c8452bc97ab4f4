import pytest

from tests.lsp.editor import Editor


@pytest.fixture
async def start(project):
    """Starts real server processes, and ends them after the test."""
    editors = []

    async def start(**options):
        editors.append(Editor(project))
        await editors[-1].start(**options)
        return editors[-1]

    yield start
    for editor in editors:
        await editor.stop()


@pytest.fixture
async def editor(start):
    return await start()


@pytest.fixture(params=["utf-8", "utf-16", "utf-32"])
async def any_encoding(start, request):
    return await start(encoding=request.param)
