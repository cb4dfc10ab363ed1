Name: app
Version: 1
Release: 1
Summary: A small system with a loop
License: Apache-2.0
BuildArch: noarch
Requires: /bin/tinysh
Requires: missing-library

%description
Needs the shell.

%package -n shell
Summary: A shell
Requires: libc >= 1

%description -n shell
Needs the library.

%package -n libc
Summary: A library
Requires(post): shell

%description -n libc
Needs the shell for its script.

%install
mkdir -p %{buildroot}/bin
echo shell >%{buildroot}/bin/tinysh

%files

%files -n shell
/bin/tinysh

%files -n libc
