"""A real IMAP server on loopback."""

import getpass
import os
import shutil
import socket
import subprocess
import tempfile
import time
from contextlib import contextmanager, suppress
from pathlib import Path

from imapclient import IMAPClient

DOVECOT = shutil.which("dovecot", path=f"{os.environ.get('PATH', '')}{os.pathsep}/usr/sbin")
PASSWORD = "sample-password"
CONFIGURATION = """
base_dir = {folder}/run
state_dir = {folder}/state
log_path = {folder}/log
protocols = imap
listen = 127.0.0.1
ssl = no
disable_plaintext_auth = no
auth_failure_delay = 0
mail_location = maildir:{folder}/mail/%n
first_valid_uid = 1
default_login_user = {user}
default_internal_user = {user}
default_internal_group = {group}
passdb {{
  driver = static
  args = password={password}
}}
userdb {{
  driver = static
  args = uid={user} gid={group} home={folder}/mail/%n
}}
service anvil {{
  chroot =
  unix_listener anvil-auth-penalty {{
    mode = 0
  }}
}}
service imap-login {{
  chroot =
  inet_listener imap {{
    port = {port}
  }}
}}
"""


class Dovecot:
    def __init__(self):
        import grp
        import pwd

        # Its sockets need a short path, and it serves no mail as root.
        self.folder = Path(tempfile.mkdtemp(prefix="imap"))
        self.user = "nobody" if os.getuid() == 0 else getpass.getuser()
        group = grp.getgrgid(pwd.getpwnam(self.user).pw_gid).gr_name
        self.folder.chmod(0o777)
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        text = CONFIGURATION.format(folder=self.folder, user=self.user, group=group, port=self.port, password=PASSWORD)
        (self.folder / "conf").write_text(text, encoding="utf-8")
        self._process = subprocess.Popen([DOVECOT, "-F", "-c", self.folder / "conf"])
        for _try in range(200):
            with suppress(OSError), socket.create_connection(("127.0.0.1", self.port)):
                return
            time.sleep(0.05)

    @contextmanager
    def signed_in(self, user):
        with IMAPClient("127.0.0.1", self.port, ssl=False) as client:
            client.login(user, PASSWORD)
            yield client

    def fill(self, user, letters):
        """Far quicker than appending them."""
        with self.signed_in(user) as client:
            client.select_folder("INBOX")
        for number, letter in enumerate(letters):
            (self.folder / "mail" / user / "cur" / f"{number}.sample:2,").write_bytes(letter)

    def close(self):
        self._process.terminate()
        self._process.wait()
        shutil.rmtree(self.folder, ignore_errors=True)
