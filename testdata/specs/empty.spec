Name: empty
Version: 0
Release: 0
Summary: Nothing at all
License: Apache-2.0
BuildArch: noarch
Source0: greeting.txt
NoSource: 0

%description
Has no files.

%files
