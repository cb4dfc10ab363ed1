package org.rpm4j.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;
import org.rpm4j.repo.Repository;
import org.rpm4j.service.Service;
import org.rpm4j.service.ServiceSettings;

/**
 * Load test: 16 clients request install closures over loopback for two minutes. Counts failures and measures heap
 * growth.
 */
final class ServiceLoad {
    private static final int CLIENTS = 16;
    private static final String ROUTE = "/packages/findInstallDepend";
    private static final Duration MINUTE = Duration.ofMinutes(1);

    private final LongAdder answers = new LongAdder();

    private final LongAdder failures = new LongAdder();

    private ServiceLoad(URI server, List<String> names) throws InterruptedException {
        long end = System.nanoTime() + MINUTE.toNanos();
        List<Thread> clients = IntStream.range(0, CLIENTS)
                .mapToObj(Random::new)
                .map(random -> new Thread(() -> {
                    while (System.nanoTime() < end) ask(server.resolve(ROUTE), names.get(random.nextInt(names.size())));
                }))
                .toList();
        clients.forEach(Thread::start);
        for (Thread client : clients) client.join();
    }

    static void report(Path catalog, List<String> names, Table table) throws Exception {
        System.setProperty("http.maxConnections", String.valueOf(CLIENTS));
        List<ServiceLoad> real = new ArrayList<>();
        ServiceSettings settings = new ServiceSettings(
                catalog,
                new InetSocketAddress(InetAddress.getLoopbackAddress(), 0),
                Optional.empty(),
                Optional.empty(),
                32,
                Duration.ofSeconds(20),
                source -> Repository.open(Path.of(source)),
                System.err::println);
        try (Service service = new Service(settings)) {
            real.add(new ServiceLoad(service.uri(), names));
            double growth = Heap.keptBy(() -> real.add(new ServiceLoad(service.uri(), names)));
            table.atMost(
                    "Service, failed of "
                            + real.stream()
                                    .mapToLong(load -> load.answers.sum() + load.failures.sum())
                                    .sum() + " requests",
                    (double) failures(real),
                    0,
                    "requests");
            table.atMost("Service, heap growth in the second minute", Math.max(0, growth) / 1e6, 1, "MB");
        }
    }

    private static long failures(List<ServiceLoad> minutes) {
        return minutes.stream().mapToLong(load -> load.failures.sum()).sum();
    }

    private void ask(URI uri, String name) {
        try {
            HttpURLConnection connection = (HttpURLConnection) uri.toURL().openConnection(Proxy.NO_PROXY);
            connection.setDoOutput(true);
            connection.setReadTimeout(30_000);
            connection.getOutputStream().write(("{\"binaryName\":\"" + name + "\"}").getBytes(UTF_8));
            try (InputStream in = connection.getInputStream()) {
                byte[] body = in.readAllBytes();
                (new String(body, 0, Math.min(body.length, 14), UTF_8).endsWith("2001\"") ? answers : failures)
                        .increment();
            }
        } catch (IOException e) {
            failures.increment();
        }
    }
}
