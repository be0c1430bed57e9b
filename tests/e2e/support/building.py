"""Runs make and other tools, as someone who builds the project would."""
import os
import subprocess

# An outer make passes its settings down, and a sanitizer's flags are not wanted here.
MAKE_SETTINGS = {"MAKEFLAGS", "MFLAGS", "MAKELEVEL", "MAKEOVERRIDES", "BUILD", "PREFIX", "DESTDIR",
                 "CC", "CFLAGS", "CPPFLAGS", "LDFLAGS", "LDLIBS"}
ENVIRONMENT = {name: value for name, value in os.environ.items()
               if name not in MAKE_SETTINGS and not name.startswith("GIT_")}
ENVIRONMENT.update(LC_ALL="C", PATH=os.environ["PATH"] + ":/usr/sbin:/sbin")


def call(*command, check=True, **options):
    finished = subprocess.run([*map(str, command)], stdin=subprocess.DEVNULL, capture_output=True,
                              text=True, env=ENVIRONMENT, timeout=900, **options)
    assert not check or finished.returncode == 0, finished.stdout + finished.stderr
    return finished
