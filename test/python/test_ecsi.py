"""The installed package, against the built command. scripts/check-python.sh runs this in an empty folder."""

import contextlib
import io
import os
import sys
import unittest
from pathlib import Path
from unittest import mock

import numpy as np
import pandas as pd

import ecsi

SMALL = {"rounds": 2, "bs": {"count": 2, "antennas": 8}, "ue": {"count": 3, "antennas": 2, "streams": 2}}

PLUGIN = """
import sys
def chatty(channels, own, weights, power_w, options):
    print("error: only a print from", sys.prefix)
    print("a note")
    return 0 * channels[own] if options["quits"] is False else 1 / 0
PRECODERS = {"chatty": chatty}
"""


class Run(unittest.TestCase):
    def test_gives_records_and_arrays_and_takes_its_channel_back(self):
        result = ecsi.run(SMALL, set={"seed": np.int64(7)}, arrays=True)
        self.assertEqual(result["scenario"]["seed"], 7)
        self.assertEqual(result["streamRates"].shape, (3, 3, 2))
        self.assertEqual(result["bsPowerW"].shape, (3, 2))
        np.testing.assert_allclose(result["streamRates"].sum(axis=(1, 2)), result["sumRate"])
        table = pd.DataFrame(result["rounds"])
        self.assertNotIn(object, list(table.dtypes))
        self.assertEqual(list(table["sumRate"]), list(result["arrays"]["sumRate"]))

        channel = {"file": result["arrays"]["channels"][0], "axes": ["bs", "ue", "ueAntenna", "bsAntenna"]}
        again = ecsi.run({**SMALL, "seed": 7, "channel": channel}, set={"ue.serving": result["serving"]}, quiet=True)
        np.testing.assert_allclose(again["sumRate"], result["sumRate"])

    def test_raises_the_message_of_the_command(self):
        with self.assertRaisesRegex(ecsi.InputError, r"^feedback\.beams is 0, but"):
            ecsi.run({"feedback": {"beams": 0}})
        with mock.patch.dict(os.environ, ECSI_COMMAND="no-such-ecsi"):
            with self.assertRaisesRegex(ecsi.EcsiError, "ECSI_COMMAND is no-such-ecsi"):
                ecsi.run()

    def test_shows_the_prints_and_the_traceback_of_a_plugin(self):
        Path("chatty.py").write_text(PLUGIN)
        scenario = {**SMALL, "precoding": {"design": "chatty"}}
        printed = io.StringIO()
        with contextlib.redirect_stderr(printed):
            ecsi.run(scenario, set={"options": {"quits": False}}, plugins="chatty.py")
            with self.assertRaisesRegex(ecsi.EcsiError, r"(?s)^The precoder.*chatty\.py.*line 6.*ZeroDivisionError"):
                ecsi.run(scenario, set={"options.quits": True}, plugins=[Path("chatty.py")])
        self.assertIn(f"only a print from {sys.prefix}\na note\n", printed.getvalue())
        self.assertNotIn("Traceback", printed.getvalue())


class Sweep(unittest.TestCase):
    def test_gives_records_that_agree_with_each_other(self):
        vary = {"scheme": ["ecsi-sc", "ecsi-ic"], "bs.antennas": np.array([4, 8])}
        with self.assertWarnsRegex(ecsi.EcsiWarning, "feedback.beams follows"):
            result = ecsi.sweep(SMALL, vary=vary, baseline={"scheme": "ecsi-sc"}, drops=5, workers=1, quiet=True)
        summary, rounds, drops = (pd.DataFrame(result[name]) for name in ["summary", "rounds", "drops"])
        self.assertEqual(list(summary["bs.antennas"]), [4, 8, 4, 8])
        means = drops.groupby(list(vary), sort=False)["sumRate"].mean()
        np.testing.assert_allclose(means, summary["meanSumRate"])
        np.testing.assert_allclose(rounds.query("round == 2")["meanSumRate"], summary["meanSumRate"])
        rates = [point["sumRateByDrop"] for point in result["points"]]
        self.assertAlmostEqual(summary["difference"][3], (rates[3] - rates[1]).mean())
        self.assertEqual(result["points"][0]["meanSumRateByRound"].shape, (3,))
