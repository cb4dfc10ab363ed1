package org.rpm4j.scheduler.internal.format;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Reads the packages that an image configuration of the Azure Linux toolkit installs. */
public final class ImageConfig {
    private ImageConfig() {}

    /** Returns the names, without their versions. Package lists are found relative to the configuration. */
    public static List<String> packages(Path file, Path base) throws IOException {
        List<String> names = new ArrayList<>();
        List<String> lists = new ArrayList<>();
        readField(
                file,
                "SystemConfigs",
                json -> json.items(system -> {
                    for (String field = json.isObject() ? json.field() : null; field != null; field = json.field()) {
                        switch (field) {
                            case "Packages" -> names.addAll(json.strings());
                            case "PackageLists" -> lists.addAll(json.strings());
                            case "KernelOptions" -> {
                                for (String kind = json.isObject() ? json.field() : null;
                                        kind != null;
                                        kind = json.field()) {
                                    String kernel = json.string();
                                    if (!kind.startsWith("_")) names.add(kernel);
                                }
                            }
                            default -> json.skip();
                        }
                    }
                }));
        for (String list : lists) readField(base.resolve(list), "packages", json -> names.addAll(json.strings()));
        return names.stream()
                .map(name -> name.replaceFirst("(?s)[<>=].*", "").strip())
                .filter(name -> !name.isEmpty())
                .toList();
    }

    private static void readField(Path file, String wanted, JsonFile.Body body) throws IOException {
        JsonFile.read(file, json -> {
            boolean found = false;
            for (String field = json.field(); field != null; field = json.field()) {
                found |= field.equalsIgnoreCase(wanted);
                (field.equalsIgnoreCase(wanted) ? body : (JsonFile.Body) JsonFile::skip).read(json);
            }
            if (!found) throw json.error("there is no \"" + wanted + "\"");
        });
    }
}
