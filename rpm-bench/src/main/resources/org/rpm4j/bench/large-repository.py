"""large-repository.py DIR: writes seeded metadata of Fedora's size, 75,000 packages with 7 million paths."""
import gzip
import hashlib
import random
import sys
from pathlib import Path

COUNT, FILES, NAMESPACE = 75_000, 94, "http://linux.duke.edu/metadata"
data = Path(sys.argv[1], "repodata")
data.mkdir()
rng = random.Random(1)
with gzip.open(data / "primary.xml.gz", "wt", 1) as primary, gzip.open(data / "filelists.xml.gz", "wt", 1) as lists:
    primary.write(f'<metadata xmlns="{NAMESPACE}/common" xmlns:rpm="{NAMESPACE}/rpm" packages="{COUNT}">\n')
    lists.write(f'<filelists xmlns="{NAMESPACE}/filelists" packages="{COUNT}">\n')
    for i in range(COUNT):
        digest = hashlib.sha256(str(i).encode()).hexdigest()
        version = '<version epoch="0" ver="1" rel="1"/>'
        provides = [f"p{i}", *(f"lib{i}-{k}.so()(64bit)" for k in range(8))]
        requires = [f"lib{int(i * rng.random() ** 6)}-{k}.so()(64bit)" for k in range(8)]
        if i % 500 == 0:  # Only the file lists tell who owns this path.
            requires.append(f"/usr/share/p{i // 500}/part0/file0")
        provides, requires = ("".join(f'<rpm:entry name="{name}"/>' for name in names) for names in (provides, requires))
        primary.write(f'<package type="rpm"><name>p{i}</name><arch>x86_64</arch>{version}<checksum type="sha256" pkgid="YES">{digest}</checksum>'
                      f'<summary>Package {i}</summary><description>{digest * 5}</description><location href="p{i}.rpm"/><format>'
                      f'<rpm:provides>{provides}</rpm:provides><rpm:requires>{requires}</rpm:requires><file>/usr/bin/p{i}</file></format></package>\n')
        paths = "".join(f"<file>/usr/share/p{i}/part{k // 10}/file{k}</file>\n" for k in range(FILES))
        lists.write(f'<package pkgid="{digest}" name="p{i}" arch="x86_64">{version}{paths}</package>\n')
    primary.write("</metadata>\n")
    lists.write("</filelists>\n")
records = "".join(f'<data type="{kind}"><checksum type="sha256">{hashlib.sha256((data / f"{kind}.xml.gz").read_bytes()).hexdigest()}</checksum>'
                  f'<location href="repodata/{kind}.xml.gz"/></data>' for kind in ("primary", "filelists"))
(data / "repomd.xml").write_text(f'<repomd xmlns="{NAMESPACE}/repo">{records}</repomd>\n')
