package org.rpm4j.examples;

/** Stands in for a service. */
public final class Greeter {
    private Greeter() {}

    public static void main(String[] args) {
        System.out.println(System.getenv().getOrDefault("GREETING", "Hi"));
    }
}
