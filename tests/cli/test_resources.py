"""A container's limits, read from a control group that the test makes up."""

import multiprocessing
import os
import sys
import time

import pytest

from irlive.base import resources
from irlive.base.cores import Granularity
from irlive.cli.workers import Workers

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="control groups are Linux's")
MEGABYTE = 1 << 20


@pytest.fixture
def cgroup(tmp_path, monkeypatch):
    def make(membership, files):
        for name, text in {"own": membership, **files}.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(f"{text}\n")

    monkeypatch.setattr(resources, "_CGROUPS", str(tmp_path))
    monkeypatch.setattr(resources, "_OWN_CGROUPS", str(tmp_path / "own"))
    monkeypatch.setattr(os, "sched_getaffinity", lambda pid: range(64))
    resources._limits.cache_clear()
    yield make
    resources._limits.cache_clear()


def version_1(quota):
    return {"cpu/a/cpu.cfs_quota_us": quota, "cpu/a/cpu.cfs_period_us": 100_000}


@pytest.mark.parametrize(
    ("membership", "files", "cores"),
    [
        ("0::/a/b", {"a/b/cpu.max": "max 100000"}, 64),
        ("0::/a/b", {"a/b/cpu.max": "800000 100000", "a/cpu.max": "300000 100000"}, 3),
        ("0::/", {"cpu.max": "10000 100000"}, 1),
        ("3:cpuset:/\n2:cpu,cpuacct:/a", version_1(200_000), 2),
        ("2:cpu,cpuacct:/a", version_1(-1), 64),
    ],
)
def test_the_workers_keep_to_the_cpu_quota(cgroup, membership, files, cores):
    cgroup(membership, files)
    assert resources.usable_cores() == cores


def test_processes_share_one_memory_limit(cgroup):
    cgroup("0::/", {"memory.max": resources._sizes()[1] + 900 * MEGABYTE})
    assert 250 * MEGABYTE < resources.memory_share(3) < 300 * MEGABYTE


@pytest.mark.parametrize(
    ("membership", "limit", "stat"),
    [("0::/", "memory.max", "anon"), ("2:memory:/", "memory/memory.limit_in_bytes", "total_rss")],
)
def test_other_processes_count_toward_a_containers_limit(cgroup, membership, limit, stat):
    sizes = resources._sizes()
    figures = f"{stat} {sizes[1] - sizes[2] + 600 * MEGABYTE}\nfile {200 * MEGABYTE}"
    beside = os.path.join(os.path.dirname(limit), "memory.stat")
    cgroup(membership, {limit: sizes[1] + 900 * MEGABYTE, beside: figures})
    assert 230 * MEGABYTE < resources.memory_share(1) < 300 * MEGABYTE


def hold(megabytes):
    """Keep some memory until the watch has had time to see it, and tell which process did."""
    held, until = b"x" * (megabytes * MEGABYTE), time.process_time() + 0.2
    while multiprocessing.parent_process() and time.process_time() < until:
        pass
    return len(held), os.getpid()


@pytest.mark.parametrize(("megabytes", "is_left_to_the_command"), [(10, False), (200, True)])
def test_a_worker_that_outgrows_its_share_gives_way(monkeypatch, megabytes, is_left_to_the_command):
    monkeypatch.setattr("irlive.cli.pool.memory_share", lambda processes: 100 * MEGABYTE)
    (size, pid), _ = Workers(2).map(hold, [megabytes, 0], [1, 1], Granularity(0, 1))
    assert (size, pid == os.getpid()) == (megabytes * MEGABYTE, is_left_to_the_command)
