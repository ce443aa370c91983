import pytest

from tests.desk.sites import SiteDesk, write_history, write_site


@pytest.fixture(scope="session")
def history(tmp_path_factory):
    return write_history(tmp_path_factory.mktemp("history"))


@pytest.fixture
def site(tmp_path, history):
    return SiteDesk(write_site(tmp_path, history))
