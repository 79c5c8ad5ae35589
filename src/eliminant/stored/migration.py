"""Brings what earlier releases stored up to the present format, in memory. Their folders are never changed."""

from typing import Any

from eliminant.stored.records import Record

_ADDED_IN_2 = ("term_products", "metrics", "rounds", "reused_from", "inputs_hash")


def upgraded_manifest(manifest: dict[str, Any]) -> dict[str, Any]:
    """`format_version` goes on saying what is on the disk."""
    manifest = {"modules": {}, "extends": [], "seconds": None} | manifest
    if manifest["format_version"] > 1:
        return manifest
    # Format 1 put a file's hash in front of its stored name.
    hashes = {name: stored.partition("-")[0] for name, stored in manifest["files"].items()}
    environment = manifest["environment"] | {"files": hashes, "programs": {}}
    return manifest | {"environment": environment}


def upgraded_record(record: Record, rounds: int = 1) -> Record:
    """A record of format 1, from a spec with so many `rounds`. What that format did not measure is null."""
    return dict.fromkeys(_ADDED_IN_2) | {"rounds": rounds if record.get("samples") else None} | record
