Name: hello
Epoch: 2
Version: 1.0~rc1
Release: 3
Summary: A greeting, with one of everything
Summary(de): Ein Gruß
Summary(pt_BR): Uma saudação
License: Apache-2.0
Group: Tests
URL: https://example.org/hello
Vendor: rpm4j
BuildArch: noarch
Source0: greeting.txt
BuildRequires: make >= 4
Requires: greeting-data >= 1.2-3
Requires: (spell if dictionary)
Requires(pre): accounts
Provides: greeter = 1:5
Conflicts: goodbye < 2
Obsoletes: hi <= 0.9
Recommends: colours
Suggests: (sounds or (music with music < 3))
Supplements: (desktop and mouse)
Enhances: terminal

%description
Says hello.
It takes two lines to say so.

%install
mkdir -p %{buildroot}
cd %{buildroot}
mkdir -p etc usr/bin usr/share/hello/sealed var/log
printf '#!/bin/sh\necho hello\n' >usr/bin/hello
ln -s hello usr/bin/hi
echo 'greeting=hello' >etc/hello.conf
cp %{SOURCE0} usr/share/hello/README
echo 'shared' >usr/share/hello/a-link
echo 'between' >'usr/share/hello/grüß dich'
ln usr/share/hello/a-link usr/share/hello/z-link
echo 'inside' >usr/share/hello/sealed/inside
touch usr/share/hello/empty var/log/hello.log

%pre
echo before

%post -p /sbin/ldconfig

%postun -p <lua>
print("gone")

%triggerin -- terminal >= 2, shell
echo triggered

%filetriggerun -P 500 -- /usr/share/hello
echo file triggered

%files
%attr(4755,root,wheel) /usr/bin/hello
/usr/bin/hi
%config(noreplace) /etc/hello.conf
%dir /usr/share/hello
%doc /usr/share/hello/README
/usr/share/hello/*-link
/usr/share/hello/gr*
/usr/share/hello/empty
%dir %attr(0555,root,root) /usr/share/hello/sealed
/usr/share/hello/sealed/inside
%dev(c,1,3) %attr(0666,root,root) /usr/share/hello/null
%ghost /var/log/hello.log

%changelog
* Tue Mar 05 2024 rpm4j test data <test@example.org> - 2:1.0~rc1-3
- Say it in German too

* Mon Jan 01 2024 rpm4j test data <test@example.org> - 1:0.9-1
- Say hello
