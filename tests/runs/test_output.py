"""A failure to write costs no result, and is never taken for a verdict."""

import errno
import os
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from filelock import FileLock, Timeout
from support import cli

import hypergrams as hg
from hypergrams._io import certificate, files
from hypergrams._io import source as sources
from hypergrams._io.files import locked
from hypergrams._solve import supervise


def command(*arguments, **options):
    line = [sys.executable, "-m", "hypergrams", *arguments]
    return subprocess.run(line, stderr=subprocess.PIPE, text=True, **options)


def full_disk(*_):
    raise OSError(28, "No space left on device")


def test_a_failed_checkpoint_is_tried_again(monkeypatch):
    failures, fsync = [full_disk], os.fsync

    class UntilSaved(hg.Monitor):
        def progress(self, progress):
            if Path("c.json").exists():
                self.stop()

    monkeypatch.setattr(supervise, "_FIRST_CHECKPOINT_SECONDS", 0)
    monkeypatch.setattr(os, "fsync", lambda file: (failures.pop() if failures else fsync)(file))
    with pytest.warns(hg.InputWarning, match="No space left.*will try again"):
        result = hg.degree("lines:6", time_limit=600, certificate="c.json", monitor=UntilSaved())
    assert hg.verify("c.json").upper == result.upper


def test_the_bounds_are_printed_when_they_cannot_be_saved(monkeypatch):
    monkeypatch.setattr(os, "fsync", full_disk)
    outcome = cli("degree", "doily", "--certificate", "c.json")
    assert outcome.status == 2
    assert outcome.out.startswith("degree = 3")
    assert "c.json" not in outcome.out
    assert "c.json: cannot write" in outcome.err
    assert hg.best_so_far().degree == 3


def test_a_better_bound_that_is_saved_during_a_merge_is_kept(monkeypatch):
    weak, strong = hg.degree("doily", provers="parity", steps=0), hg.degree("doily")
    other_run = threading.Thread(target=hg.save_certificate, args=(strong, "c.json"))
    write = certificate.write

    def overtaken(evidence, result, path):
        if result.lower == weak.lower:
            other_run.start()
            other_run.join(0.5)  # It ends at once, unless it has to wait for the lock.
        write(evidence, result, path)

    monkeypatch.setattr(certificate, "write", overtaken)
    hg.save_certificate(weak, "c.json")
    other_run.join()
    assert hg.verify("c.json").lower == 3


def remove_system_locks(monkeypatch, code=errno.ENOSYS):
    def flock(*_):
        raise OSError(code, os.strerror(code))

    monkeypatch.setattr(pytest.importorskip("fcntl"), "flock", flock)


@pytest.mark.parametrize("code", [errno.ENOSYS, errno.ENOLCK, errno.EOPNOTSUPP])
def test_a_certificate_is_saved_on_a_file_system_without_locks(monkeypatch, code):
    remove_system_locks(monkeypatch, code)
    hg.degree("doily", certificate="c.json")
    assert hg.verify("c.json").lower == 3
    assert list(Path().iterdir()) == [Path("c.json")]


def test_a_soft_lock_that_is_never_released_is_named(monkeypatch):
    remove_system_locks(monkeypatch)
    monkeypatch.setattr(files, "_LOCK_SECONDS", 0.1)
    with locked(Path("c.json")), pytest.raises(hg.InputError, match=r"delete .*c\.json\.soft-lock"):
        hg.degree("doily", certificate="c.json")


@pytest.mark.parametrize("system_locks", [True, False])
def test_the_lock_admits_one_writer_at_a_time_and_leaves_no_file(monkeypatch, system_locks):
    if not system_locks:
        remove_system_locks(monkeypatch)
    count = Path("count")
    count.write_text("0")

    def add_ones():
        for _ in range(200):
            with locked(count):
                count.write_text(str(int(count.read_text()) + 1))

    with ThreadPoolExecutor(4) as threads:
        for adding in [threads.submit(add_ones) for _ in range(4)]:
            adding.result()
    assert count.read_text() == "800"
    assert list(Path().iterdir()) == [count]


def test_leaving_the_lock_spares_the_file_of_the_next_writer(monkeypatch):
    marker, unlink = Path(".count.lock"), Path.unlink

    def followed_at_once(path):
        monkeypatch.setattr(Path, "unlink", unlink)
        path.unlink()
        marker.touch()

    with locked(Path("count")):
        monkeypatch.setattr(Path, "unlink", followed_at_once)
    assert marker.exists()


def test_a_lock_on_a_file_that_was_removed_is_taken_again(monkeypatch):
    marker, acquire = Path(".count.lock"), FileLock.acquire

    def too_late(lock, **options):
        monkeypatch.setattr(FileLock, "acquire", acquire)
        acquired = lock.acquire(**options)
        marker.rename("removed")  # This is how NFS removes a file that is open.
        return acquired

    monkeypatch.setattr(FileLock, "acquire", too_late)
    with locked(Path("count")), pytest.raises(Timeout):
        FileLock(marker).acquire(timeout=0)


def test_a_lock_that_is_never_released_is_reported(monkeypatch):
    monkeypatch.setattr(files, "_LOCK_SECONDS", 0.1)
    with FileLock(".c.json.lock"), pytest.raises(hg.InputError, match="another run keeps"):
        hg.degree("doily", certificate="c.json")


@pytest.mark.parametrize(
    "arguments",
    [
        "draw doily -o missing/x.svg",
        "degree doily --certificate missing/c.json",
        "export doily -o missing/x.csv",
        "transfer c.json doily --certificate missing/d.json",
        "circuits doily -o file/circuits",
    ],
)
def test_an_output_path_is_tried_before_the_source_is_read(arguments, monkeypatch):
    Path("file").touch()
    monkeypatch.setattr(sources, "read", lambda *_, **__: pytest.fail("The source was read."))
    outcome = cli(*arguments.split())
    assert outcome.status == 2
    assert "cannot write" in outcome.err or "need a folder" in outcome.err
    assert "Traceback" not in outcome.err


@pytest.mark.parametrize("error", [EOFError(), KeyError("x"), OSError(5, "I/O error")])
def test_an_unexpected_error_is_not_a_verdict(error, monkeypatch):
    def fail(*_, **__):
        raise error

    monkeypatch.setattr(sources, "read", fail)
    outcome = cli("info", "doily")
    assert outcome.status == 2
    assert type(error).__name__ in outcome.err or "I/O error" in outcome.err


def test_names_that_the_encoding_lacks_are_escaped():
    Path("g.json").write_text('{"contexts": [["α", "β", "γ"]], "edges": []}', "utf-8")
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    done = command("label", "g.json", env=environment, stdout=subprocess.PIPE)
    assert done.returncode == 0
    assert "\\u03b1" in done.stdout


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_a_full_disk_is_one_line():
    with Path("/dev/full").open("w") as full:
        done = command("info", "doily", stdout=full)
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert "No space left" in done.stderr


@pytest.mark.parametrize("arguments", ["info doily", "export lines:4", "--help"])
def test_a_closed_pipe_is_not_a_verdict(arguments):
    reader, writer = os.pipe()
    os.close(reader)
    done = command(*arguments.split(), stdout=writer)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, "")


def test_a_partial_write_is_a_failure_even_without_buffers():
    script = 'ulimit -f 1; "$0" -u -m hypergrams export lines:3 > cut.csv'
    done = subprocess.run(["bash", "-c", script, sys.executable], capture_output=True, check=False)
    assert (done.returncode, b"File too large" in done.stderr) == (2, True)
