"""Compiled kernels on disk, safe against edits, races and damage.

A kernel is a generated header followed by a hand-written template. Its folder is named by a hash
of all that the machine code depends on, is built under another name and renamed when complete,
and holds checksums that are verified before numba reads anything from it.
"""

import getpass
import hashlib
import importlib.util
import os
import shutil
import sys
import tempfile
import threading
from functools import cache
from pathlib import Path
from types import ModuleType

import llvmlite.binding
import numba
import platformdirs

from compcore.jit.lanes import CHECKED
from compcore.support.bundle import package_path
from compcore.support.fingerprints import code_digest, fingerprint, modules_named_in

_CHECKSUM = "sha256"
_QUICK = ("field", "step", "growth", "descent", "moments")  # these compile in under a second
_lock = threading.Lock()


def load_kernel(template: str, header: str = "") -> ModuleType:
    """The module made of `header` and the template with that dotted name, compiled or cached."""
    return load_source(*_source(template, header))


def is_compiled(template: str, header: str) -> bool:
    """Whether `load_kernel` is likely to be quick."""
    name, root = _name(*_source(template, header)), cache_folder()
    return name in sys.modules or (root is not None and (root / name).exists())


def _source(template: str, header: str) -> tuple[str, str]:
    return template.rpartition(".")[2], f"{header}\n\n{template_text(template)}"


def _name(label: str, source: str) -> str:
    used = code_digest(__name__, *sorted(set(modules_named_in(source))))
    return f"compcore_{label}_{fingerprint(source, used, _toolchain())[:24]}"


def load_source(label: str, source: str) -> ModuleType:
    name = _name(label, source)
    with _lock:
        if name not in sys.modules:
            _load(name, source)
        return sys.modules[name]


@cache
def template_text(template: str) -> str:
    """It can serve as a part of another one's header."""
    return package_path(template).read_text(encoding="utf-8")


def cache_folder() -> Path | None:
    """COMPCORE_CACHE, or the user's cache folder, or a private temporary one if those fail."""
    preferred = Path(os.environ.get("COMPCORE_CACHE") or platformdirs.user_cache_dir("compcore"))
    user = os.getuid() if hasattr(os, "getuid") else getpass.getuser()
    for folder in preferred, Path(tempfile.gettempdir()) / f"compcore-{user}":
        try:
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            # Anyone can make a folder in the temporary directory, and kernels are code.
            if folder == preferred or not isinstance(user, int) or folder.lstat().st_uid == user:
                tempfile.TemporaryFile(dir=folder).close()
                return folder
        except OSError:
            continue
    return None


def _load(name: str, source: str) -> None:
    root = cache_folder()
    if root is not None:
        try:
            if _intact(root / name):
                _import(name, root / name)
            else:
                _build(name, source, root)
            return
        except OSError:
            pass  # A full or vanishing cache costs time, not results.
    if name not in sys.modules:
        module = ModuleType(name)
        module.__dict__["CACHED"] = False
        exec(compile(source, name, "exec"), module.__dict__)
        sys.modules[name] = module


def _build(name: str, source: str, root: Path) -> None:
    if (label := name.split("_")[1]) not in _QUICK:
        print(f"compcore: compiling the kernel `{label}`, which is kept for later", file=sys.stderr)
    scratch = Path(tempfile.mkdtemp(prefix=".partial-", dir=root))
    try:
        built = scratch / name
        built.mkdir()
        (built / "kernel.py").write_text(source, encoding="utf-8")
        _import(name, built)
        (built / _CHECKSUM).write_text(_checksum(built))
        if (root / name).exists() and not _intact(root / name):
            (root / name).rename(scratch / "damaged")
        if not (root / name).exists():
            built.rename(root / name)
    finally:
        shutil.rmtree(scratch, ignore_errors=True)


def _import(name: str, folder: Path) -> None:
    path = folder / "kernel.py"
    module = importlib.util.module_from_spec(importlib.machinery.ModuleSpec(name, None))
    module.__dict__.update(CACHED=True, __file__=str(path))
    sys.modules[name] = module
    # NUMBA_CACHE_DIR would move the machine code away from its checksum.
    elsewhere, numba.config.CACHE_DIR = numba.config.CACHE_DIR, ""
    try:
        exec(compile(path.read_text(encoding="utf-8"), path, "exec"), module.__dict__)
    except BaseException:
        del sys.modules[name]
        raise
    finally:
        numba.config.CACHE_DIR = elsewhere


def _intact(folder: Path) -> bool:
    try:
        return (folder / _CHECKSUM).read_bytes() == _checksum(folder).encode()
    except OSError:
        return False


def _checksum(folder: Path) -> str:
    digest = hashlib.sha256()
    for path in [folder / "kernel.py", *sorted(folder.rglob("*.nb[ic]"))]:
        digest.update(path.name.encode() + path.read_bytes())
    return digest.hexdigest()


@cache
def _toolchain() -> str:
    """The compiler, its options and the processor."""
    cpu = numba.config.CPU_NAME or llvmlite.binding.get_host_cpu_name()
    features = numba.config.CPU_FEATURES or llvmlite.binding.get_host_cpu_features().flatten()
    return (
        f"{sys.version} {numba.__version__} {CHECKED} {numba.config.BOUNDSCHECK} {cpu} {features}"
    )
