package org.rpm4j.scheduler.obs;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.rpm4j.input.Limits;
import org.rpm4j.input.RpmFormatException;
import org.rpm4j.internal.codec.Decompressor;
import org.rpm4j.internal.http.Urls;
import org.rpm4j.internal.text.Syntax;
import org.rpm4j.internal.text.TextFiles;

/** A server and a login, from the environment or else from osc's configuration. An empty string is an absent value. */
final class OscLogin {
    static final String USUAL_ADVICE = "give a login in osc's configuration, or in OSC_USERNAME and OSC_PASSWORD";
    private static final String OBFUSCATED = "osc.credentials.ObfuscatedConfigFileCredentialsManager";

    private static final String BZIP2_IN_BASE64 = "Qlpo";

    final String address;
    final String user;
    final String password;

    /** The advice to show if the server refuses the request for lack of a login. */
    final String advice;

    /** Looks up a server by URL or osc alias, or the default server for "". */
    OscLogin(String server, Map<String, String> environment) throws IOException {
        List<OscSection> sections = read(environment);
        String wanted = first(
                server,
                environment.get("OSC_APIURL"),
                find(sections, section -> section.name().equals("general")).text("apiurl"));
        OscSection own = find(sections, section -> section.isAbout(wanted));
        address = own.name().isEmpty() ? wanted : own.address();
        if (!Urls.isHttp(address))
            throw new IllegalArgumentException(
                    wanted.isEmpty()
                            ? "name the server with --api, in OSC_APIURL or as apiurl in osc's configuration"
                            : "the server is neither an http or https URL nor an alias in osc's configuration");
        user = first(environment.get("OSC_USERNAME"), own.text("user"));
        String given = first(environment.get("OSC_PASSWORD"));
        password = given.isEmpty() ? password(own) : given;
        advice =
                password.isEmpty() ? adviceFor(own) : "the server did not accept the password of " + Syntax.quote(user);
    }

    private static String adviceFor(OscSection section) {
        String manager = section.text("credentials_mgr_class");
        String unsupported = !section.text("sshkey").isEmpty()
                ? "an SSH key"
                : manager.contains("Keyring") || section.text("keyring").equals("1")
                        ? "a keyring"
                        : !manager.isEmpty() && !manager.contains("ConfigFile")
                                ? "the credentials manager " + manager
                                : "";
        return unsupported.isEmpty()
                ? USUAL_ADVICE
                : section + " logs in with " + unsupported + ", which rpm4j cannot use; set OSC_PASSWORD";
    }

    private static OscSection find(List<OscSection> sections, Predicate<OscSection> wanted) {
        return sections.stream().filter(wanted).findFirst().orElse(OscSection.NONE);
    }

    private static String first(@Nullable String... values) {
        return Stream.of(values)
                .filter(value -> value != null && !value.isEmpty())
                .findFirst()
                .orElse("");
    }

    private static List<OscSection> read(Map<String, String> environment) throws IOException {
        String named = environment.get("OSC_CONFIG");
        if (named != null) return named.isEmpty() ? List.of() : OscSection.read(Path.of(named));
        if (!environment.containsKey("HOME")) return List.of();
        String home = environment.get("HOME");
        for (Path file : List.of(
                Path.of(home, ".oscrc"),
                Path.of(first(environment.get("XDG_CONFIG_HOME"), home + "/.config"), "osc/oscrc"))) {
            if (Files.isRegularFile(file)) return OscSection.read(file);
        }
        return List.of();
    }

    private static String password(OscSection section) throws IOException {
        String manager = section.text("credentials_mgr_class");
        String hidden = manager.equals(OBFUSCATED)
                ? first(section.text("passx"), section.text("pass"))
                : manager.isEmpty() ? section.text("passx") : "";
        if (hidden.isEmpty()) return section.text("pass");
        if (!hidden.startsWith(BZIP2_IN_BASE64)) throw malformed(section);
        try (InputStream in = new Decompressor(
                new ByteArrayInputStream(Base64.getDecoder().decode(hidden)), section.file(), 0, Limits.defaults())) {
            return new String(TextFiles.readAtMost(in, section.file(), 4096), UTF_8);
        } catch (IllegalArgumentException | IOException e) {
            throw malformed(section);
        }
    }

    private static RpmFormatException malformed(OscSection section) {
        return RpmFormatException.atLine(
                section.file(), section.line(), "this section's password is not in the form that osc writes");
    }
}
