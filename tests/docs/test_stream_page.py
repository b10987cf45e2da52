from tests.docs.pages import blocks
from tests.support.paths import ROOT
from tests.support.process import default_config_on_free_ports


def test_the_example_prints_three_quotes(start_venue, capsys):
    venue = start_venue(config=default_config_on_free_ports(clock="running"))
    venue.call("PUT", "/v1/flow", {"interval": "10ms"})
    [example] = blocks(ROOT / "docs" / "stream.md", "python")
    exec(example.replace("127.0.0.1:8080", venue.control), {})
    quotes = capsys.readouterr().out.splitlines()
    assert [len(each.split()) for each in quotes] == [3, 3, 3]
