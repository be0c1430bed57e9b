"""Installing from the sources and from the Debian package, always into scratch folders."""
import os
import pwd
import re
import shlex
import shutil
import tempfile
from pathlib import Path

import pytest

from building import call
from harness import FAIL, PASS, PLCBENCH, ROOT, Workplace

PREFIX = "/opt/plcbench"


def contents(folder):
    return {str(path.relative_to(folder)) for path in folder.rglob("*")}


def commands():
    names = re.findall(r"^  ([a-z-]+) ", call(PLCBENCH, "--help").stdout, re.MULTILINE)
    assert {"run", "prune"} <= set(names)
    return names


def options_of(command):
    """Each option as --help spells it, such as "-c, --config=BENCH"."""
    return re.findall(r"^  ((?:-\w, )?--\S+)", call(PLCBENCH, command, "--help").stdout,
                      re.MULTILINE)


@pytest.fixture
def scratch():
    """Unlike pytest's own folders, this one is open to other users."""
    with tempfile.TemporaryDirectory(prefix="plcbench-") as name:
        os.chmod(name, 0o755)
        yield Path(name)


@pytest.fixture(scope="module")
def build(tmp_path_factory):
    folder = tmp_path_factory.mktemp("build")
    installable = Path(PLCBENCH).parent / "installable/plcbench"
    shutil.copy(installable if installable.exists() else PLCBENCH, folder / "plcbench")
    return folder


def make(build, *arguments, **options):
    """Runs a target on the program under test, which is taken as built."""
    return call("make", "-C", ROOT, f"BUILD={build}", "-o", build / "plcbench", *arguments,
                **options)


@pytest.fixture(scope="module")
def installed(build, tmp_path_factory):
    destdir = tmp_path_factory.mktemp("installed")
    make(build, "install", f"DESTDIR={destdir}", f"PREFIX={PREFIX}")
    return destdir / PREFIX[1:]


@pytest.fixture(scope="module")
def package(build):
    make(build, "deb", umask=0o077)
    [path] = build.glob("plcbench_*.deb")
    return path


def play_the_gate_as_a_user(prefix, scratch):
    home = scratch / "home"
    home.mkdir()
    user = {"program": prefix / "bin/plcbench"}
    account = pwd.getpwuid(os.getuid())
    if account.pw_uid == 0:
        account = pwd.getpwnam("nobody")
        os.chown(home, account.pw_uid, account.pw_gid)
        user.update(user=account.pw_uid, group=account.pw_gid, extra_groups=[])
    examples = prefix / "share/plcbench"
    gate, logic = examples / "sequences/gate-sic35.csv", examples / "sequences/gate-logic.yaml"

    cli = Workplace(home)
    try:
        simulator = cli.start("sim", logic, "--listen", "127.0.0.1:0", **user)
        port = simulator.stdout.readline().rsplit(":", 1)[1].strip()
        bench = (examples / "config/simulated-gate.yaml").read_text()
        cli.write("bench.yaml", bench.replace("1502", f"{port}, timeout: 5s")).chmod(0o644)
        result = cli("run", gate, "-c", "bench.yaml", "--json", **user).expect(PASS).json
        assert (result["steps"]["run"], result["user"]) == (35, account.pw_name)
        assert (home / result["folder"] / "report.html").stat().st_uid == account.pw_uid

        cli("run", gate, "--sim", examples / "sequences/gate-faulty.yaml", **user).expect(FAIL)
        cli("run", examples / "config/campaign.yaml", "--sim", logic, **user).expect(PASS)
    finally:
        cli.close()


def dpkg(root, *arguments):
    # The libraries are the host's. Scripts run outside the root, and find it in DPKG_ROOT.
    # Small container images tell dpkg to leave documentation out.
    return call("dpkg", f"--root={root}", f"--log={root}/var/dpkg.log", "--path-include=*",
                "--force-depends,script-chrootless,not-root", *arguments)


def test_the_package_installs_plays_and_goes(package, scratch):
    root = scratch / "root"
    for folder in ("var/lib/dpkg/updates", "var/lib/dpkg/info", "etc/systemd/system"):
        (root / folder).mkdir(parents=True)
    (root / "var/lib/dpkg/status").touch()
    for folder in (root, root / "etc"):
        folder.chmod(0o755)

    dpkg(root, "--install", package)
    dpkg(root, "--install", package)  # as an upgrade
    assert dpkg(root, "--verify", "plcbench").stdout == ""
    assert re.search(r"^plcbench:.*nologin$", (root / "etc/passwd").read_text(), re.MULTILINE)
    members = dict(line.split(":")[::3] for line in (root / "etc/group").read_text().splitlines())
    assert members == {"plcbench": "", "gpio": "plcbench", "dialout": "plcbench"}
    assert contents(root / "etc/systemd/system") == set()
    play_the_gate_as_a_user(root / "usr", scratch)

    call("systemctl", f"--root={root}", "enable", "plcbench@a", "plcbench-nightly@a.timer")
    own = [root / "etc/plcbench/a.yaml", root / "var/lib/plcbench/result.json"]
    for path in own:
        path.parent.mkdir(exist_ok=True)
        path.touch()
    dpkg(root, "--purge", "plcbench")
    assert not (root / "usr").exists()
    assert {path for path in root.rglob("*") if "plcbench" in str(path.relative_to(root))} == {
        *own, *(path.parent for path in own)}


def test_the_package_is_made_as_debian_expects(package, tmp_path):
    listing = [line.split() for line in call("dpkg-deb", "-c", package).stdout.splitlines()]
    assert {entry[1] for entry in listing} == {"root/root"}
    assert {entry[0] for entry in listing} == {"drwxr-xr-x", "-rwxr-xr-x", "-rw-r--r--"}
    pages = [entry[-1] for entry in listing if re.search("/man[15]/.", entry[-1])]
    assert pages and all(page.endswith(".gz") for page in pages)
    assert re.search(r"libmodbus\S* \(>= ", call("dpkg-deb", "-f", package, "Depends").stdout)

    call("dpkg-deb", "--raw-extract", package, tmp_path / "tree")
    assert ".symtab" not in call("readelf", "-S", tmp_path / "tree/usr/bin/plcbench").stdout
    for script in ("postinst", "prerm", "postrm"):
        code = re.sub("#.*", "", (tmp_path / "tree/DEBIAN" / script).read_text())
        assert not re.search(r"\b(enable|preset|start|restart)\b", code)


@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="this is not a git checkout")
@pytest.mark.rebuilds
def test_a_clone_installs_plays_and_goes(scratch):
    clone, prefix = scratch / "clone", scratch / "prefix"
    call("git", "clone", "--quiet", "--depth=1", ROOT.as_uri(), clone)
    call("make", "install", "CFLAGS=-O0", f"PREFIX={prefix}", cwd=clone, umask=0o077)
    assert call("git", "status", "--porcelain", cwd=clone).stdout == ""

    moved = clone.rename(scratch / "moved")  # nothing that is installed may need the sources
    play_the_gate_as_a_user(prefix, scratch)
    call("make", "uninstall", f"PREFIX={prefix}", cwd=moved)
    assert not prefix.exists()


def test_uninstalling_leaves_what_is_not_ours(build, tmp_path):
    destdir = tmp_path / "with space"
    (destdir / "usr/local/share/man/man1").mkdir(parents=True)
    before = contents(destdir)
    for _ in range(2):
        make(build, "install", f"DESTDIR={destdir}")
    (destdir / "usr/local/bin/other").touch()
    for _ in range(2):
        make(build, "uninstall", f"DESTDIR={destdir}")
    assert contents(destdir) == before | {"usr/local/bin", "usr/local/bin/other"}


@pytest.mark.parametrize("prefix", ["relative", "/with space", "/100%"])
def test_a_prefix_that_would_break_the_units_is_refused(build, tmp_path, prefix):
    refusal = make(build, "install", f"DESTDIR={tmp_path}", f"PREFIX={prefix}", check=False)
    assert refusal.returncode != 0 and "must be an absolute path" in refusal.stderr
    assert contents(tmp_path) == set()


def test_the_system_files_follow_the_prefix(installed):
    units = "".join(path.read_text() for path in (installed / "lib/systemd/system").iterdir())
    assert set(re.findall(r"^Exec\w+=-?(\S*plcbench) ", units, re.MULTILINE)) == {
        f"{PREFIX}/bin/plcbench"}
    assert {"lib/sysusers.d/plcbench.conf", "lib/udev/rules.d/60-plcbench.rules",
            "lib/systemd/system/plcbench-nightly@.timer", "share/doc/plcbench/README.md",
            "share/doc/plcbench/docs/wiring.md"} <= contents(installed)


def test_the_man_pages_are_clean_and_their_references_exist(installed):
    pages = sorted(installed.glob("share/man/man*/*"))
    assert call("mandoc", "-Tlint", "-Wwarning", *pages).stdout == ""
    text = "".join(page.read_text() for page in pages).replace("\\-", "-")
    assert not re.search("@[A-Z]+@", text)
    assert {f"{name}.{section}" for name, section in re.findall(r"(plcbench\S*) \((\d)\)", text)
            } == {page.name for page in pages}
    for path in re.findall(PREFIX + r"/([^\s*]+)(?=\s)", text):
        assert (installed / path).exists()


def test_the_man_page_has_every_command_and_option(installed):
    page = call("mandoc", "-Tascii", "-Owidth=200", installed / "share/man/man1/plcbench.1").stdout
    plain = re.sub(".\b", "", page)
    sections = dict(re.findall(r"^   ([a-z-]+)\n((?:(?:    .*)?\n)*)", plain, re.MULTILINE))
    assert list(sections) == commands()
    assert "-h, --help" in plain and "--version" in plain
    for command, section in sections.items():
        for option in set(options_of(command)) - {"-h, --help"}:
            assert re.search(rf"^ +{re.escape(option)}\s", section, re.MULTILINE), (command, option)


def complete(installed, line, folder=None):
    """What bash offers for Tab at the end of the line, having found the completion by itself."""
    words = ["plcbench", *re.split(" |(=)", line)]
    script = f"""
        PATH={installed}/bin:$PATH XDG_DATA_DIRS={installed}/share
        source /usr/share/bash-completion/bash_completion
        _completion_loader plcbench
        COMP_WORDS=({shlex.join(word for word in words if word is not None)})
        COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
        COMP_LINE={shlex.quote("plcbench " + line)}
        COMP_POINT=${{#COMP_LINE}}
        read -r _ _ function _ < <(complete -p plcbench)
        "$function"
        printf '%s\\n' "${{COMPREPLY[@]}}"
    """
    return set(call("bash", "--norc", "-c", script, cwd=folder).stdout.split())


def test_completion_offers_every_command_and_option(installed):
    assert complete(installed, "") == {*commands(), "--help", "--version"}
    for command in commands():
        assert complete(installed, f"{command} --") == {
            re.search("--[^=]+", option)[0] for option in options_of(command)}


def test_completion_offers_values(installed, tmp_path):
    (tmp_path / "rack.yaml").touch()
    (tmp_path / "results").mkdir()
    for line, offers in {
        "cal": "calibrate",
        "run r": "rack.yaml results",
        "run -c ra": "rack.yaml",
        "run --config=ra": "rack.yaml",
        "run --json ra": "rack.yaml",
        "run -o r": "results",
        "run --retries ": "",
        "report --format ": "html junit vcd",
        "gen --method=t": "tour",
        "history --verdict f": "fail",
        "io -c rack.yaml w": "walk watch",
        "nonsense --": "",
    }.items():
        assert complete(installed, line, tmp_path) == set(offers.split()), line
