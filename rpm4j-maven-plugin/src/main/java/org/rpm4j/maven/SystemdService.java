package org.rpm4j.maven;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.rpm4j.internal.text.Syntax;
import org.rpm4j.internal.text.TextFiles;
import org.rpm4j.write.FileOptions;
import org.rpm4j.write.Phase;
import org.rpm4j.write.RpmBuilder;

/**
 * The {@code <service>} element of the {@code package} goal. It needs either {@code <exec>}, the command from which a
 * unit is generated, or {@code <unit>}, a unit file. {@code <name>} defaults to that of the unit file, or else the
 * package's. With {@code <noreplace>} an upgrade keeps an edited unit. {@code <user>} is created, with a group of that
 * name, before the files are unpacked. With {@code <enable>} the first installation enables the service, whatever the
 * system's presets say.
 *
 * @since 1.2
 */
public final class SystemdService {
    private static final Pattern OTHER_UNIT =
            Pattern.compile(".*(@.*|\\.(timer|socket|path|target|mount|automount|slice|swap))");
    private static final String RELOAD = "systemctl daemon-reload >/dev/null 2>&1 || :\n";

    String name = "";
    String exec = "";

    @Nullable
    File unit;

    String user = "";
    boolean enable;
    boolean noreplace;

    /** Creates an empty element. Maven calls this constructor and then injects the fields. */
    public SystemdService() {}

    void addTo(RpmBuilder builder, Map<Phase, ScriptText> scripts, String packageName, String summary)
            throws IOException {
        String service = serviceName(packageName);
        // The names go into shell scripts unquoted.
        if (!service.matches("\\w[\\w.-]*"))
            throw new IllegalArgumentException(
                    "the <name> of a <service> may have letters, digits and . _ -, unlike " + Syntax.quote(service));
        if (!user.matches("([A-Za-z_][\\w-]{0,30})?"))
            throw new IllegalArgumentException(
                    "the <user> of a <service> may have up to 31 letters, digits, _ and -, unlike "
                            + Syntax.quote(user));
        if (exec.isEmpty() == (unit == null))
            throw new IllegalArgumentException("a <service> needs either an <exec> or a <unit>");
        String text = unit == null
                ? unitOf(service, summary)
                : TextFiles.decode(TextFiles.readAtMost(unit.toPath(), 1 << 20));
        if (!user.isEmpty()
                && !Pattern.compile("(?m)^\\s*User\\s*=").matcher(text).find())
            throw new IllegalArgumentException(unit + " has no User=" + user + ", so the service would run as root");
        builder.addFile(
                "/usr/lib/systemd/system/" + service + ".service",
                text.getBytes(UTF_8),
                noreplace ? FileOptions::noReplace : file -> {});
        if (!user.isEmpty()) addUser(builder, scripts, service);
        scripts.put(
                Phase.POST_INSTALL,
                ScriptText.shell(
                        systemctl("-eq 1", "--no-reload " + (enable ? "enable " : "preset ") + service + ".service")
                                + RELOAD));
        scripts.put(
                Phase.PRE_UNINSTALL,
                ScriptText.shell(systemctl("-eq 0", "--no-reload disable " + service + ".service")
                        + systemctl("-eq 0", "stop " + service + ".service")));
        scripts.put(
                Phase.POST_UNINSTALL,
                ScriptText.shell(RELOAD + systemctl("-ge 1", "try-restart " + service + ".service")));
    }

    private String serviceName(String packageName) {
        String file = unit == null ? "" : unit.getName();
        for (String given : List.of(name, file)) {
            if (OTHER_UNIT.matcher(given).matches())
                throw new IllegalArgumentException("a <service> is one plain service, unlike " + given
                        + "; package that with <files> and <scriptlets>");
        }
        return (!name.isEmpty() ? name : file.endsWith(".service") ? file : packageName)
                .replaceFirst("\\.service$", "");
    }

    /**
     * Runs systemctl if the number of installed versions passes a test. It may be absent or unable to work, as in a
     * container.
     */
    private static String systemctl(String test, String arguments) {
        return "if [ \"$1\" " + test + " ]; then systemctl " + arguments + " >/dev/null 2>&1 || :; fi\n";
    }

    private String unitOf(String service, String summary) {
        return """
        [Unit]
        Description=%s
        After=network.target

        [Service]
        %sEnvironmentFile=-/etc/sysconfig/%s
        ExecStart=%s
        Restart=on-failure
        # A JVM that is stopped by SIGTERM exits with this status.
        SuccessExitStatus=143

        [Install]
        WantedBy=multi-user.target
        """.formatted(
                        summary.replace("%", "%%"),
                        user.isEmpty() ? "" : "User=" + user + "\n",
                        service,
                        exec.replaceAll("\\s*\\R\\s*", " "));
    }

    /** rpm 4.19 and later create the user from the sysusers file. The scriptlet does it for older ones. */
    private void addUser(RpmBuilder builder, Map<Phase, ScriptText> scripts, String service) {
        builder.addFile("/usr/lib/sysusers.d/" + service + ".conf", ("u " + user + " -\n").getBytes(UTF_8))
                .requires(Phase.PRE_INSTALL, "/usr/sbin/useradd");
        scripts.put(Phase.PRE_INSTALL, ScriptText.shell("""
        getent group NAME >/dev/null || groupadd -r NAME || exit 1
        getent passwd NAME >/dev/null || useradd -r -g NAME -d / -s /sbin/nologin NAME || exit 1
        """.replace("NAME", user)));
    }
}
