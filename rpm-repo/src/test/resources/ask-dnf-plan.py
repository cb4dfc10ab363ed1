"""Prints dnf's transaction for each line of a file: a directory with "installed" and "available", options, a verb and a name."""
import logging
import os
import shutil
import sqlite3
import subprocess
import sys
import tempfile

import dnf
import rpm

logging.disable(logging.CRITICAL)
SENSES = {"<": rpm.RPMSENSE_LESS, ">": rpm.RPMSENSE_GREATER, "=": rpm.RPMSENSE_EQUAL}


def new_base(root, directories, load_system):
    base = dnf.Base()
    conf = base.conf
    conf.installroot, conf.cachedir, conf.persistdir = root, tempfile.mkdtemp(dir=root), root
    conf.substitutions.update(releasever="9", arch="x86_64", basearch="x86_64")
    conf.clean_requirements_on_remove, conf.protected_packages = False, []
    for directory in directories:
        base.repos.add_new_repo("r", conf, baseurl=["file://" + directory])
    base.fill_sack(load_system_repo=load_system)
    return base


def header_of(package):
    header = rpm.hdr()
    for tag, value in dict(name=package.name, version=package.version, release=package.release, arch=package.arch,
                           os="linux", buildtime=1, sourcerpm=package.sourcerpm).items():
        header[tag] = value
    for kind in "provide", "require", "conflict", "obsolete", "recommend", "supplement":
        texts = [str(dependency) for dependency in getattr(package, kind + "s")]
        words = [[text] if text.startswith("(") else text.split() for text in texts]
        if words:
            header[kind + "name"] = [parts[0] for parts in words]
            header[kind + "flags"] = [sum(SENSES[sign] for sign in "".join(parts[1:2])) for parts in words]
            header[kind + "version"] = ["".join(parts[2:]) for parts in words]
    return header.unload()


def make_root(scratch, installed):
    root = tempfile.mkdtemp(dir=scratch)
    rows = [(header_of(package),) for package in new_base(root, [installed], False).sack.query()]
    subprocess.run(["rpm", "--root", root, "--initdb"], check=True)
    database = sqlite3.connect(root + os.path.join(rpm.expandMacro("%_dbpath"), "rpmdb.sqlite"))
    database.executemany("INSERT INTO Packages(blob) VALUES (?)", rows)
    database.commit()
    database.close()
    subprocess.run(["rpm", "--root", root, "--rebuilddb"], check=True)
    # Debian's rpm keeps its database elsewhere, but libsolv first checks that there is one here.
    if not os.path.exists(root + "/var/lib/rpm"):
        shutil.copytree(root + rpm.expandMacro("%_dbpath"), root + "/var/lib/rpm")
    return root


def plan(base, options, verb, name):
    base.conf.best, base.conf.install_weak_deps = "best" in options, "weak" in options
    goal = base._goal = dnf.goal.Goal(base.sack)
    try:
        if verb == "upgrade" and not name:
            base.upgrade_all()
        else:
            {"downgrade": lambda spec: base.downgrade_to(spec, strict=True), "distro-sync": base.distro_sync,
             "install": base.install, "upgrade": base.upgrade, "remove": base.remove}[verb](name or None)
    except dnf.exceptions.Error:
        return "-"
    base._set_excludes_from_weak_to_goal()
    if not base._run_hawkey_goal(goal, verb == "remove" or "erase" in options):
        return "-"
    added = goal.list_installs() + goal.list_upgrades() + goal.list_downgrades()
    removed = goal.list_erasures() + [old for new in added for old in goal.obsoleted_by_package(new)]
    return " ".join(sorted({f"+{package}" for package in added} | {f"-{package}" for package in removed}))


with tempfile.TemporaryDirectory() as scratch:
    loaded = None
    for line in open(sys.argv[1]):
        directory, options, verb, name = line.rstrip("\n").split("|")
        if loaded != directory:
            root, loaded = make_root(scratch, directory + "/installed"), directory
            full, bare = new_base(root, [directory + "/available"], True), new_base(root, [], True)
        print(plan(bare if verb == "remove" else full, options, verb, name))
