@echo off
rem Runs the command on Windows. Unlike the shell launcher, it keeps no class-data archive.
setlocal
set "RPM4J_JAVA=java"
if defined JAVA_HOME set "RPM4J_JAVA=%JAVA_HOME%\bin\java"
"%RPM4J_JAVA%" --enable-native-access=ALL-UNNAMED %RPM4J_OPTS% -cp "%~dp0..\lib\*" org.rpm4j.cli.Main %*
exit /b %ERRORLEVEL%
