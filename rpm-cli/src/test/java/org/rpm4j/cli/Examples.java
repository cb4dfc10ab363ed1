package org.rpm4j.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;

/**
 * Compiles the Java examples of the manual and of the Javadoc. One that is not a whole program may use any API without
 * an import.
 */
final class Examples {
    private static final String IMPORTS = Stream.concat(
                    Stream.of("io", "net", "nio", "nio.charset", "nio.file", "time", "util")
                            .map(name -> "java." + name),
                    Stream.of(
                                    "",
                                    ".dependency",
                                    ".graph",
                                    ".graph.format",
                                    ".header",
                                    ".image",
                                    ".input",
                                    ".installed",
                                    ".metadata",
                                    ".payload",
                                    ".query",
                                    ".repo",
                                    ".scheduler",
                                    ".scheduler.obs",
                                    ".verify",
                                    ".version",
                                    ".write")
                            .map(name -> "org.rpm4j" + name))
            .map(name -> "import " + name + ".*;")
            .collect(Collectors.joining());

    private Examples() {}

    /** Compiles examples into a directory, each under its class name, and returns the compiler's errors. */
    static String compile(Map<String, String> examples, Path classes) throws IOException {
        List<String> arguments = new ArrayList<>(
                List.of("-proc:none", "-encoding", "UTF-8", "-cp", System.getProperty("java.class.path")));
        for (Map.Entry<String, String> example : examples.entrySet()) {
            String code = example.getValue().contains("public static void main")
                    ? example.getValue().replaceFirst("public class \\w+", "public class " + example.getKey())
                    : IMPORTS + "public class " + example.getKey()
                            + " { public static void main(String[] unused) throws Exception {\n" + example.getValue()
                            + "\n}}";
            arguments.add(Files.writeString(classes.resolve(example.getKey() + ".java"), code)
                    .toString());
        }
        ByteArrayOutputStream errors = new ByteArrayOutputStream();
        boolean failed = !examples.isEmpty()
                && ToolProvider.getSystemJavaCompiler().run(null, null, errors, arguments.toArray(String[]::new)) != 0;
        return failed ? errors.toString(UTF_8) : "";
    }

    /** Returns the examples in the Javadoc of a source tree, under class names that tell where each is. */
    static Map<String, String> inJavadoc(Path sources) throws IOException {
        Map<String, String> examples = new LinkedHashMap<>();
        try (Stream<Path> files = Files.walk(sources)) {
            for (Path file : files.filter(path -> path.toString().endsWith(".java"))
                    .sorted()
                    .toList()) {
                Matcher example =
                        Pattern.compile("(?s)<pre>\\{@code\n(.*?)}</pre>").matcher(Files.readString(file));
                for (int number = 1; example.find(); number++)
                    examples.put(
                            sources.relativize(file).toString().replaceAll("\\W", "_") + number,
                            example.group(1).replaceAll("(?m)^ *\\* ?", ""));
            }
        }
        return examples;
    }
}
