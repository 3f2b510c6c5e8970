import os
import sys
import zipfile

from support import BUILD, ROOT, Case


class Wheel(Case):
    def test_pip_builds_and_installs_it_without_an_index(self):
        environment = {**os.environ, "SDCKIT_PREBUILT": str(BUILD), "PYTHONPATH": "",
                       "PYTHONDONTWRITEBYTECODE": "1"}
        self.call(sys.executable, "-m", "venv", "venv", env=environment)
        self.call("venv/bin/pip", "wheel", "--no-index", ROOT, env=environment)
        (wheel,) = self.dir.glob("*.whl")
        with zipfile.ZipFile(wheel) as archive:
            self.assertLessEqual({"sdckit/py.typed", "sdckit/_native.pyi"}, set(archive.namelist()))
        self.call("venv/bin/pip", "install", "--no-index", wheel, env=environment)
        script = ("import sdckit; print(sdckit.stability(precond='tuned').a_stable, "
                  "'venv' in sdckit.__file__, 'sdckit', sdckit.__version__)")
        self.assertEqual(self.call("venv/bin/python", "-c", script, env=environment).stdout,
                         "True True " + self.call("venv/bin/sdckit", "--version").stdout)
        self.call("venv/bin/pip", "uninstall", "--yes", "sdckit", env=environment)
        self.assertFalse((self.dir / "venv/bin/sdckit").exists())
