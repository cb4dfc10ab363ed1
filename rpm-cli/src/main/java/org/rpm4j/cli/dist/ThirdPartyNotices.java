package org.rpm4j.cli.dist;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.jar.JarFile;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;

/**
 * Writes the notices of the libraries in the command's archive: the list from their POMs, and the texts that their jars
 * carry.
 */
public final class ThirdPartyNotices {
    private static final Pattern NOTICE =
            Pattern.compile("(?i)META-INF/.*(LICENSE|NOTICE)[^/]*(?<!\\.class)|about\\.html");

    private ThirdPartyNotices() {}

    /** Takes the file to write, the list of libraries with their licences, and the class path. */
    public static void main(String[] args) throws IOException {
        StringBuilder text = new StringBuilder("""
        The directory lib holds these libraries, each under its own licence. Their sources are at the addresses given.
        The jars named -repacked differ from the originals only in their manifests, signatures and class file versions.
        """);
        text.append(Files.readString(Path.of(args[1])));
        for (File jar : Stream.of(args[2].split(File.pathSeparator, -1))
                .map(File::new)
                .filter(file -> file.isFile() && !file.getName().startsWith("rpm-"))
                .sorted(Comparator.comparing(File::getName))
                .toList()) append(jar, text);
        Files.writeString(Path.of(args[0]), text.toString().replace("\r\n", "\n"));
    }

    private static void append(File jar, StringBuilder text) throws IOException {
        try (JarFile in = new JarFile(jar, false)) {
            for (ZipEntry entry : Collections.list(in.entries())) {
                if (!NOTICE.matcher(entry.getName()).matches()) continue;
                try (InputStream content = in.getInputStream(entry)) {
                    text.append("\n\n==== " + jar.getName() + ": " + entry.getName() + "\n\n")
                            .append(new String(content.readAllBytes(), UTF_8));
                }
            }
        }
    }
}
