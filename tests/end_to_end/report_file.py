"""Looks into a report without a browser."""

import json
import re

from harness import ROOT

SAMPLE = ROOT / "docs" / "sample"


def report_data(html):
    return json.loads(
        re.search(r'<script type="application/json" id="report-data">([^<]*)</script>', html)[1]
    )
