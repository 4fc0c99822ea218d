"""The kernel as Jupyter's clients see it, on loopback. `kernel.rs` installs it and runs this."""

import queue
import shutil
import subprocess
import sys
import time
import unittest
from pathlib import Path

import jupyter_kernel_test
import nbformat
from jupyter_client.manager import start_new_kernel
from jupyter_client.session import Session

PATIENCE = 120


class Protocol(jupyter_kernel_test.KernelTests):
    kernel_name = "puiseux"
    language_name = "puiseux"
    file_extension = ".ps"
    code_hello_world = 'print "hello, world"'
    code_stderr = 'stderr << "oops" << endl'
    completion_samples = [{"text": "mixedVol", "matches": {"mixedVolume"}}]
    complete_code_samples = ["1", "f = x -> x"]
    incomplete_code_samples = ["{1,", '"open']
    invalid_code_samples = ["1 + )"]
    code_generate_error = "1/0"
    code_execute_result = [{"code": "6*7", "result": "42"}]
    code_display_data = [{"code": "R = QQ[x,y]; plot(x^2 + y^2 - 1)", "mime": "image/svg+xml"}]
    code_inspect_sample = "branches"


class Cells(unittest.TestCase):
    def setUp(self):
        self.manager, self.client = start_new_kernel(kernel_name="puiseux", startup_timeout=PATIENCE)
        self.addCleanup(self.manager.shutdown_kernel)
        self.addCleanup(self.client.stop_channels)

    def run_cell(self, code):
        """The reply, and what is shown, as pairs of a kind and a content."""
        shown = []
        keep = lambda message: shown.append((message["msg_type"], message["content"]))
        reply = self.client.execute_interactive(code, output_hook=keep, timeout=PATIENCE)
        return reply["content"], [pair for pair in shown if pair[0] not in ("status", "execute_input")]

    def data(self, code):
        return self.run_cell(code)[1][-1][1]["data"]

    def wait_for_output(self):
        while self.client.get_iopub_msg(timeout=PATIENCE)["msg_type"] != "stream":
            pass

    def test_series_are_typeset_with_their_evidence(self):
        data = self.data("R = QQ[x,y]; branches(y^2 - x^3 - x^4)")
        self.assertIn(r"\frac{1}{2}\,t^{5}", data["text/latex"])
        self.assertTrue(all("complete (proved)" in text for text in data.values()))
        self.assertIn("is a root of", self.data("branches(y^3 - y - 1 + x, Order => 1)")["text/latex"])

    def test_solutions_are_a_table(self):
        self.assertIn("<td>-2</td><td>-1</td>", self.data("R = QQ[x,y]; solveSystem {x^2 + y^2 - 5, x*y - 2}")["text/html"])

    def test_text_stays_text(self):
        self.assertEqual(list(self.data('R = QQ[x]; {x, "<b>$x$</b>"}')), ["text/plain"])
        self.assertIn("&lt;script&gt;", self.data('plot(x^2, Title => "<script>")')["image/svg+xml"])

    def test_output_keeps_its_order_and_nothing_is_lost(self):
        shown = self.run_cell('1\nfor i from 1 to 20000 do print i\n2')[1]
        self.assertEqual([shown[0][0], shown[-1][0]], ["display_data", "execute_result"])
        self.assertEqual("".join(content["text"] for _, content in shown[1:-1]).split(), [str(i) for i in range(1, 20001)])

    def test_errors_and_warnings_point_at_their_place(self):
        reply, _ = self.run_cell("1;\ntake(1, 2)")
        self.assertIn("cell 1:2:6", "\n".join(reply["traceback"]))
        reply, shown = self.run_cell("R = QQ[x,y]; solveSystem {x*(x - 1), x*(y - 2)};")
        self.assertEqual((reply["status"], shown[0][1]["name"]), ("ok", "stderr"))
        self.assertIn("also has curves", shown[0][1]["text"])

    def test_an_interrupt_keeps_the_variables_and_drops_the_cells_that_wait(self):
        self.client.execute("a = 42; print a; while true do 1")
        self.client.execute("a = 0")
        self.wait_for_output()
        time.sleep(0.5)
        self.manager.interrupt_kernel()
        statuses = [self.client.get_shell_msg(timeout=PATIENCE)["content"]["status"] for _ in range(2)]
        self.assertEqual((statuses, self.data("a")["text/plain"]), (["error", "aborted"], "42"))
        self.assertEqual(self.data("restart\na")["text/plain"], "a")

    def test_the_cursor_counts_characters(self):
        code = '"é𝑥"; branches(f, Ord'
        reply = self.client.complete(code, reply=True, timeout=PATIENCE)["content"]
        self.assertEqual((code[reply["cursor_start"] :], reply["matches"]), ("Ord", ["Order => "]))

    def test_a_wrong_signature_is_refused(self):
        socket = self.client.shell_channel.socket
        cell = {"code": "a = 1", "silent": False, "store_history": True}
        for key in [b"another key", b""]:
            Session(key=key).send(socket, "execute_request", cell)
        self.assertRaises(queue.Empty, self.client.get_shell_msg, timeout=0.5)
        self.assertEqual(self.data("a")["text/plain"], "a")

    def test_it_shuts_down_in_the_middle_of_a_cell(self):
        self.client.execute("print 1; while true do 1")
        self.wait_for_output()
        process = self.manager.provisioner.process
        self.client.shutdown()
        self.assertEqual(process.wait(PATIENCE), 0)


class Tutorial(unittest.TestCase):
    def test_the_notebook_runs_and_shows_what_it_has_stored(self):
        stored = Path(__file__).parent.parent / "docs/tutorial.ipynb"
        shutil.copy(stored, "tutorial.ipynb")
        execute = "from nbclient.cli import main; main()"
        subprocess.run([sys.executable, "-c", execute, "--inplace", "tutorial.ipynb"], check=True)
        outputs = lambda path: [cell.get("outputs") for cell in nbformat.read(path, 4).cells]
        plain = lambda cells: [[output.get("data", {}).get("text/plain") for output in cell or []] for cell in cells]
        self.assertEqual(plain(outputs("tutorial.ipynb")), plain(outputs(stored)))


if __name__ == "__main__":
    unittest.main()
