"""Ctrl-C, threads and forks."""

import os
import signal
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import elp
import pytest
from support import STAFFING, atoms, eventually, in_new_python, pigeons

needs_unix = pytest.mark.skipif(os.name != "posix", reason="needs signals, pipes and fork")


def working_threads() -> int:
    return len(os.listdir("/proc/self/task"))


def interrupt_soon() -> threading.Timer:
    """The timer is Python code, so it fires only if the call has let go of the GIL."""
    timer = threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT])
    timer.start()
    return timer


@pytest.fixture(autouse=True)
def ctrl_c() -> object:
    """A job in the background starts with the signal ignored."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


@needs_unix
def test_a_long_call_is_interrupted_and_the_next_one_works() -> None:
    system = elp.parse(pigeons() + " h. a :- h.")
    timer = interrupt_soon()
    with pytest.raises(KeyboardInterrupt):
        system.solve()
    timer.join()
    assert system.forget("h").forgotten == atoms("h")
    assert len(elp.load(STAFFING).forget("available/2", verify=True).system.solve(0)) == 144


@pytest.mark.skipif(sys.platform != "linux", reason="needs /proc")
def test_interrupted_work_stops() -> None:
    before = working_threads()
    timer = interrupt_soon()
    with pytest.raises(KeyboardInterrupt):
        elp.parse(pigeons()).solve()
    timer.join()
    eventually(lambda: working_threads() <= before)


@needs_unix
def test_an_interrupt_ends_clingo() -> None:
    Path("slow.sh").write_text("echo $$ > pid.new; mv pid.new pid; exec sleep 600")

    def interrupt_once_started() -> None:
        eventually(Path("pid").exists)
        os.kill(os.getpid(), signal.SIGINT)

    with ThreadPoolExecutor() as pool, pytest.raises(KeyboardInterrupt):
        pool.submit(interrupt_once_started)
        elp.parse("p(1..2).", clingo="sh slow.sh")
    with pytest.raises(ProcessLookupError):
        os.kill(int(Path("pid").read_text()), 0)


@needs_unix
def test_a_call_that_cannot_stop_is_left_behind() -> None:
    os.mkfifo("silent.lp")
    timer = interrupt_soon()
    with pytest.raises(KeyboardInterrupt):
        elp.load("silent.lp")
    timer.join()
    with pytest.raises(elp.LimitReached, match="reading"):
        elp.load("silent.lp", timeout=0.1)
    Path("silent.lp").write_text("")


@needs_unix
def test_the_callers_signal_handlers_stay_and_run() -> None:
    heard = []
    signal.signal(signal.SIGINT, lambda number, _: heard.append(number))
    timer = interrupt_soon()
    with pytest.raises(elp.LimitReached):
        elp.parse(pigeons()).solve(timeout=1)
    timer.join()
    assert heard == [signal.SIGINT]


@needs_unix
def test_two_threads_forget_at_once() -> None:
    """Each call waits for its own pipe, and the second pipe is written only once the first call has ended."""
    for name in ["first.lp", "second.lp"]:
        os.mkfifo(name)
    encodings = [elp.parse("h(X) :- d(X). p(X) :- h(X).", source=True)] * 2
    with ThreadPoolExecutor(2) as pool:
        second = pool.submit(encodings[0].forget, "h/1", guide="second.lp")
        with open("second.lp", "w") as pipe:
            first = pool.submit(encodings[1].forget, "h/1", guide="first.lp")
            Path("first.lp").write_text("input: d/1. output: p/1.")
            assert first.result(60).forgotten == ["h/1"] and not second.done()
            pipe.write("input: d/1. output: p/1.")
        assert second.result(60).files == first.result().files


def test_threads_share_a_system_and_keep_their_own_results_and_limits() -> None:
    system = elp.parse(
        "".join(f"{{e({i})}}. h({i}) :- e({i}). g({i}) :- not h({i}). p({i}) :- g({i})." for i in range(2000))
    )
    selectors = ["h/1", "g/1", "h/1, g/1", "p/1"] * 2
    expected = [system.forget(selector).system.text() for selector in selectors]
    with ThreadPoolExecutor(5) as pool:
        stopped = pool.submit(elp.parse(pigeons()).solve, timeout=0.05)
        results = list(pool.map(lambda selector: system.forget(selector, verify=True).system.text(), selectors))
        assert isinstance(stopped.exception(), elp.LimitReached)
    assert results == expected and len(set(results)) == 4


@needs_unix
def test_a_forked_child_goes_on_working() -> None:
    code = """
        import elp, multiprocessing

        system = elp.load("staffing/system.json")
        system.forget("available/2", verify=True)

        def count(atoms):
            elp.parse("p(1..2).")
            return len(system.forget(atoms, verify=True).system.solve(0))

        with multiprocessing.get_context("fork").Pool(2) as pool:
            print(pool.map(count, ["available/2", "sick/2"]))
            try:
                pool.map(count, ["nothing"])
            except elp.InputError as error:
                print(error.message)
    """
    assert in_new_python(code) == "[144, 96]\n`nothing` matches no atom\n"


def test_python_exits_while_a_daemon_thread_works() -> None:
    Path("pigeons.lp").write_text(pigeons())
    code = """
        import elp, threading, time
        threading.Thread(target=elp.load("pigeons.lp").solve, daemon=True).start()
        time.sleep(0.2)
        print("done")
    """
    assert in_new_python(code) == "done\n"
