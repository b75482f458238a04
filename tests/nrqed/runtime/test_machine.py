"""Control groups as Slurm and Docker lay them out, mocked in a folder."""

import os

import pytest

from nrqed.runtime import machine

MB = 10**6


@pytest.fixture
def groups(tmp_path, monkeypatch):
    monkeypatch.setattr(machine, "MEMBERSHIP", tmp_path / "membership")
    monkeypatch.setattr(machine, "HIERARCHIES", tmp_path)
    monkeypatch.setattr(os, "sched_getaffinity", lambda process: set(range(16)), raising=False)

    def lay_out(membership, files):
        for name, content in {"membership": membership, **files}.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(f"{content}\n")

    return lay_out


def test_without_control_groups_the_affinity_counts(groups):
    assert machine.usable_cores() == 16


@pytest.mark.parametrize(
    ("membership", "files", "cores"),
    [
        ("0::/", {"cpu.max": "max 100000"}, 16),
        ("0::/", {"cpu.max": "250000 100000"}, 3),
        ("0::/", {"cpu.max": "6400000 100000"}, 16),
        ("0::/job/step", {"job/cpu.max": "400000 100000", "job/step/cpu.max": "max 100000"}, 4),
        ("2:cpu,cpuacct:/", {"cpu/cpu.cfs_quota_us": -1, "cpu/cpu.cfs_period_us": 100000}, 16),
        ("2:cpu,cpuacct:/job", {"cpu/job/cpu.cfs_quota_us": 10000, "cpu/job/cpu.cfs_period_us": 100000}, 1),
        # A container sees the host's name for its group, and has that group at the top of its mount.
        ("2:cpu:/docker/1f", {"cpu/cpu.cfs_quota_us": 200000, "cpu/cpu.cfs_period_us": 100000}, 2),
        ("3:cpuset:/job", {"cpu/job/cpu.cfs_quota_us": 10000, "cpu/job/cpu.cfs_period_us": 100000}, 16),
    ],
)
def test_quotas_limit_the_cores(groups, membership, files, cores):
    groups(membership, files)
    assert machine.usable_cores() == cores


@pytest.mark.parametrize(
    ("membership", "files"),
    [
        (
            "0::/job/step",
            {
                "job/step/memory.max": "max",
                "job/memory.max": 900 * MB,
                "job/memory.current": 880 * MB,
                "job/memory.stat": f"anon {850 * MB}\nactive_file {10 * MB}\ninactive_file {20 * MB}",
            },
        ),
        (
            "4:memory:/job",
            {
                "memory/job/memory.limit_in_bytes": 900 * MB,
                "memory/job/memory.usage_in_bytes": 880 * MB,
                "memory/job/memory.stat": f"inactive_file 0\ntotal_inactive_file {30 * MB}",
            },
        ),
    ],
)
def test_the_other_processes_of_a_group_count_and_its_cached_files_do_not(groups, membership, files):
    groups(membership, files)
    assert machine.available_bytes() == 50 * MB


def test_a_group_above_its_limit_has_nothing_left(groups):
    groups("0::/", {"memory.max": MB, "memory.current": 2 * MB})
    assert machine.available_bytes() == 0
