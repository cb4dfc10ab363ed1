package org.rpm4j.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.Javalin;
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
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;
import org.rpm4j.cli.service.Service;
import org.rpm4j.cli.service.ServiceSettings;
import org.rpm4j.repo.Repository;

/** Has 16 clients on loopback ask the service for install closures, and then a route that only returns a fixed answer. */
final class ServiceLoad {
    private static final int CLIENTS = 16;
    private static final String ROUTE = "/packages/findInstallDepend";
    private static final Duration WARM_UP = Duration.ofSeconds(20);
    private static final Duration MINUTE = Duration.ofMinutes(1);

    private final LongAdder answers = new LongAdder();
    private final LongAdder bytes = new LongAdder();
    private final LongAdder failures = new LongAdder();

    private ServiceLoad(URI server, List<String> names, Duration length) throws InterruptedException {
        long end = System.nanoTime() + length.toNanos();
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
        ServiceLoad real;
        ServiceSettings settings = new ServiceSettings(
                catalog,
                new InetSocketAddress(InetAddress.getLoopbackAddress(), 0),
                Optional.empty(),
                Optional.empty(),
                32,
                WARM_UP,
                source -> Repository.open(Path.of(source)),
                System.err::println);
        try (Service service = new Service(settings)) {
            long early = new ServiceLoad(service.uri(), names, WARM_UP).failures.sum();
            List<ServiceLoad> run = new ArrayList<>();
            double growth = Heap.keptBy(() -> run.add(new ServiceLoad(service.uri(), names, MINUTE)));
            real = run.get(0);
            table.atMost(
                    "Service, failed of " + real.answers.sum() + " requests",
                    (double) (early + real.failures.sum()),
                    0,
                    "requests");
            table.atMost("Service, heap growth in that minute", Math.max(0, growth) / 1e6, 1, "MB");
        }
        byte[] fixed =
                Arrays.copyOf("{\"code\":\"2001\"".getBytes(UTF_8), (int) (real.bytes.sum() / real.answers.sum()));
        Javalin floor = Javalin.create(config -> config.routes.post(ROUTE, http -> {
                    http.bodyAsBytes();
                    http.res().setContentLength(fixed.length);
                    http.res().getOutputStream().write(fixed);
                }))
                .start("127.0.0.1", 0);
        try {
            URI uri = URI.create("http://127.0.0.1:" + floor.port() + "/");
            long warm = new ServiceLoad(uri, names, WARM_UP).failures.sum();
            ServiceLoad best = new ServiceLoad(uri, names, MINUTE);
            if (warm + best.failures.sum() > 0) throw new IllegalStateException("the fixed route failed");
            table.within(
                    "Service, time for each install closure",
                    (double) MINUTE.toNanos() / real.answers.sum(),
                    "a fixed answer of " + fixed.length + " bytes",
                    (double) MINUTE.toNanos() / best.answers.sum(),
                    4);
        } finally {
            floor.stop();
        }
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
                bytes.add(body.length);
            }
        } catch (IOException e) {
            failures.increment();
        }
    }
}
