"""An install from a fresh clone, which is then deleted. It builds everything again, so only
check_all.py runs it."""

import shutil

from install.installed import InstalledTest
from support import SOURCE


class FromClone(InstalledTest):
    def test_the_installed_copy_outlives_the_checkout(self):
        if not (SOURCE / ".git").exists():
            self.skipTest("this tree is not a git checkout")
        checkout, prefix = self.directory / "checkout", self.directory / "prefix"
        self.shell(f"git -c safe.directory='*' clone -q 'file://{SOURCE}' {checkout}")
        self.shell(
            f"autoreconf -i && ./configure --prefix={prefix} CFLAGS=-O0 && make -s -j2 install",
            cwd=checkout,
        )
        self.assertEqual(self.shell("git status --porcelain", cwd=checkout), "")
        shutil.rmtree(checkout)
        self.check_program(prefix)
        self.check_library(prefix)
