import re
from collections import Counter

from tests.commands import ROOT


def test_no_class_name_means_two_things():
    sources = (
        path.read_text(encoding="utf-8") for top in ("device", "host_tools") for path in (ROOT / top).rglob("*.py")
    )
    counts = Counter(name for source in sources for name in re.findall(r"(?m)^class ([A-Z]\w*)", source))
    assert counts["Pack"] == 1
    assert [name for name, count in counts.items() if count > 1] == []
