"""Packages of the tiny project, and a holder who edits one and then covers the tracks."""

import functools
import hashlib
import json
import shutil
import tempfile
import zipfile
from pathlib import Path

from running import answer, edit, landmrv
from tiny import final_project, run

_SCRATCH = tempfile.TemporaryDirectory(prefix="landmrv-packages-")


def lower_the_first_campaign(folder):
    """Each plot goes from 30 cm to 27, so MP1 goes from 517 t to 465.3, and MP2 from 103.4 to 155.1."""
    trees = folder / "inputs" / "trees.csv"
    edit(trees, "C2021,A,1,8\n", "C2021,A,1,5\n")
    edit(trees, "C2021,B,1,9\n", "C2021,B,1,6\n")
    edit(trees, "C2021,C,1,7\n", "C2021,C,4,4\n")


def restated_project(folder):
    """MP1 was final as version 2 and is corrected downward in version 3. MP2's version 2 carries the excess."""
    return Path(shutil.copytree(_restated(), folder))


@functools.cache
def _restated():
    folder = final_project(Path(_SCRATCH.name) / "restated")
    lower_the_first_campaign(folder)
    run(folder)
    return folder


@functools.cache
def _package(kind, period):
    folder = {"final": final_project, "restated": restated_project}[kind](Path(_SCRATCH.name) / f"{kind}-{period}")
    return Path(answer("package", folder, "--period", period, "--output", folder / "package.zip")["path"])


def sha256(content):
    return hashlib.sha256(content).hexdigest()


class Package(dict):
    """Each file's content, by name."""

    @classmethod
    def at(cls, path):
        with zipfile.ZipFile(path) as archive:
            return cls({name: archive.read(name) for name in archive.namelist()})

    @classmethod
    def of(cls, kind, period):
        return cls.at(_package(kind, period))

    def replace(self, name, old, new):
        assert old.encode() in self[name]
        self[name] = self[name].replace(old.encode(), new.encode())

    def json(self, name):
        return json.loads(self[name])

    def change(self, name, how):
        content = self.json(name)
        how(content)
        self[name] = json.dumps(content).encode()

    def claim_another_release(self):
        for name in ("report/manifest.json", "package.json"):
            self.change(name, lambda content: content["software"].update({"landmrv": "0.0.1", "landmrv-code": "0"}))

    def resealed(self):
        """With every hash in the manifests and in SHA256SUMS made to match."""
        for name in [name for name in self if name.endswith("/manifest.json")]:
            place, manifest = name.removesuffix("manifest.json"), self.json(name)
            roots = {"files": place, "inputs": "project/" if place == "report/" else f"{place}project/"}
            for field, root in roots.items():
                manifest[field] |= {each: sha256(self[root + each]) for each in manifest[field] if root + each in self}
            self[name] = json.dumps(manifest).encode()
        lines = [f"{sha256(content)}  {name}\n" for name, content in sorted(self.items()) if name != "SHA256SUMS"]
        self["SHA256SUMS"] = "".join(lines).encode()
        return self

    def save(self, path):
        with zipfile.ZipFile(path, "w") as archive:
            for name, content in self.items():
                archive.writestr(name, content)
        return path

    def verify(self, folder, *options):
        code, out, _ = landmrv("verify", self.save(folder / "edited.zip"), "--json", *options)
        found = json.loads(out)
        assert code == (0 if found.get("verified") else 3)
        return found


def differences(found):
    return {(each["code"], each["file"], each["field"]) for each in found["differences"]}
