package dev.subspan.service;

import dev.subspan.codec.record.RecordDecoder;
import dev.subspan.codec.state.ModelFile;
import dev.subspan.codec.text.SafeText;
import dev.subspan.config.HttpSettings;
import dev.subspan.config.KafkaSettings;
import dev.subspan.config.ModelSettings;
import dev.subspan.config.ServiceSettings;
import dev.subspan.config.Settings;
import dev.subspan.config.UsageException;
import dev.subspan.engine.Solve;
import dev.subspan.engine.StreamModel;
import dev.subspan.kafka.Clients;
import dev.subspan.kafka.EmbeddedBroker;
import dev.subspan.kafka.LiveTopics;
import dev.subspan.kafka.PlainWriter;
import dev.subspan.kafka.SampleTopics;
import dev.subspan.kafka.SetupException;
import dev.subspan.kafka.Topics;
import dev.subspan.linalg.Backend;
import dev.subspan.service.api.ServiceApi;
import dev.subspan.service.edits.EditLog;
import dev.subspan.service.edits.EditReader;
import dev.subspan.service.http.HttpVerticle;
import dev.subspan.service.memory.HeapShares;
import dev.subspan.service.metrics.Metrics;
import dev.subspan.service.pipeline.LocalCodec;
import dev.subspan.service.pipeline.PipelineVerticle;
import dev.subspan.service.pipeline.support.RecentDeadLetters;
import dev.subspan.service.pipeline.support.Wiring;
import dev.subspan.service.share.Exchange;
import dev.subspan.service.share.ExchangeVerticle;
import dev.subspan.service.solve.SolverVerticle;
import io.vertx.core.DeploymentOptions;
import io.vertx.core.Future;
import io.vertx.core.ThreadingModel;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.Producer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The whole service in this process: the embedded broker where one is wanted, and the verticles. */
public final class Service implements AutoCloseable {

    private static final Logger LOG = LoggerFactory.getLogger(Service.class);
    private static final int STOP_SECONDS = 20;

    private final Settings settings;
    private final Closers closers;
    private final CompletableFuture<Void> ended = new CompletableFuture<>();
    private final String bootstrap;
    private final Metrics metrics;
    private final PipelineApi api;
    private final int httpPort;

    private Service(
            Settings settings, UnaryOperator<Solve> solves, UnaryOperator<StreamModel> models, Closers closers) {
        this.settings = settings;
        this.closers = closers;
        Function<String, Supplier<StreamModel>> newStreams = settings.perStream(
                own -> ModelFile.newStreams(own.get(ModelSettings.TEMPLATE), ModelSettings.options(own)));
        bootstrap = findBroker();
        Clients clients = new Clients(settings, bootstrap);
        Topics found = Topics.ensure(settings, clients);
        metrics = new Metrics();
        closers.add(metrics::close);
        Admin admin = clients.admin();
        closers.add(() -> admin.close(Duration.ZERO));
        Producer<byte[], byte[]> producer = clients.plainProducer("exchange");
        closers.add(() -> producer.close(Duration.ofSeconds(1)));
        found.names().forEach(name -> metrics.logResets(found.role(name)));
        var topics = new LiveTopics(
                found, admin, name -> metrics.logResets(found.role(name)).increment());
        var writer = new PlainWriter(producer, topics, metrics::writeRefused);
        var exchange = new Exchange(writer, topics, settings.get(HttpSettings.TOKEN));
        var sources = new SampleTopics(settings, clients, topics, admin);
        var wiring = new Wiring(
                settings,
                HeapShares.of(settings),
                clients,
                admin,
                topics,
                sources,
                exchange,
                metrics,
                new RecentDeadLetters(),
                new EditLog(topics),
                name -> models.apply(newStreams.apply(name).get()));
        var editReader = new EditReader(wiring.edits(), clients, admin, topics, producer);
        closers.add(editReader::close);

        Vertx vertx = Vertx.vertx(new VertxOptions().setEventLoopPoolSize(2).setWorkerPoolSize(4));
        closers.add(() -> await(vertx.close().timeout(3, TimeUnit.SECONDS)));
        vertx.eventBus().registerCodec(new LocalCodec());
        var watch = new BrokerWatch(admin, topics, sources, clients.group());
        closers.add(watch::stop);
        var pipelines = new Pipelines(settings.get(ServiceSettings.PIPELINES), watch, exchange, metrics);
        pipelines.declareGauges(wiring.heap());
        api = new PipelineApi(vertx, wiring, pipelines, editReader);
        closers.add(api.history()::close);
        metrics.nameStreams(settings.get(HttpSettings.METRICS_STREAMS), () -> {
            Set<Integer> owned = Set.copyOf(pipelines.owned());
            return api.history()
                    .machines(name -> owned.contains(
                            Objects.requireNonNullElse(exchange.directory().home(name), -1)));
        });
        httpPort = listen(vertx);

        String instance = instanceName();
        pipelines.name(instance);
        editReader.start(instance);
        api.history().start(instance);
        await(vertx.deployVerticle(new SolverVerticle(settings, metrics, solves)));
        await(vertx.deployVerticle(new ExchangeVerticle(exchange, clients, topics, instance), worker("exchange")));
        deployPipelines(vertx, wiring, pipelines, instance);
        vertx.setPeriodic(BrokerWatch.PERIOD_MILLIS, ignored -> watch.look(pipelines.owned()));
    }

    /**
     * Returns once the topics exist and HTTP listens; restoring goes on after that.
     *
     * @throws SetupException if a port, the data directory or the cluster cannot be used
     */
    public static Service start(Settings settings) {
        return start(settings, UnaryOperator.identity(), UnaryOperator.identity());
    }

    /** Tests wrap the solves and the new streams' models, to make them slow or fail. */
    static Service start(Settings settings, UnaryOperator<Solve> solves, UnaryOperator<StreamModel> models) {
        check(settings);
        Closers closers = new Closers();
        try {
            return new Service(settings, solves, models, closers);
        } catch (RuntimeException e) {
            closers.close();
            throw e;
        }
    }

    public String bootstrap() {
        return bootstrap;
    }

    public int httpPort() {
        return httpPort;
    }

    public ServiceApi api() {
        return api;
    }

    /** The metrics, as Prometheus text. */
    public String scrape() {
        return metrics.scrape();
    }

    /** Waits until it is ready, and returns false if it stops or the time runs out first. */
    public boolean awaitReady(Duration patience) {
        long began = System.nanoTime();
        while (!ended.isDone() && System.nanoTime() - began < patience.toNanos()) {
            if (api.status().ready()) {
                return true;
            }
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(20));
        }
        return false;
    }

    /** Waits until it is closed, and returns null; or until a pipeline stops for good, and returns why. */
    public @Nullable Throwable awaitStop() {
        try {
            ended.join();
            return null;
        } catch (CompletionException e) {
            return e.getCause();
        }
    }

    /** Commits, checkpoints and leaves the group. */
    @Override
    public void close() {
        closers.close();
        ended.complete(null);
    }

    /** Finds a bad setting before the broker has taken its seconds to start. */
    @SuppressWarnings("CheckReturnValue")
    private static void check(Settings settings) {
        Clients.check(settings);
        HttpSettings.check(settings);
        Clients.undeclared(settings)
                .forEach(name ->
                        LOG.warn("no Kafka client declares {}; it is passed on all the same", SafeText.line(name)));
        new RecordDecoder(settings);
        Backend.active();
        try {
            settings.perStream(own -> StreamModel.create(ModelSettings.options(own)));
        } catch (IllegalArgumentException e) {
            throw new UsageException(String.valueOf(e.getMessage()), e);
        }
    }

    private String findBroker() {
        String given = settings.get(KafkaSettings.BOOTSTRAP);
        if (!given.isEmpty()) {
            return given;
        }
        EmbeddedBroker broker = EmbeddedBroker.start(
                Path.of(settings.get(KafkaSettings.DATA_DIR)), settings.get(KafkaSettings.BROKER_PORT), Map.of());
        closers.add(broker::close);
        return broker.bootstrap();
    }

    private int listen(Vertx vertx) {
        var http = new HttpVerticle(settings, api, metrics::scrape);
        await(vertx.deployVerticle(http));
        return http.port();
    }

    private void deployPipelines(Vertx vertx, Wiring wiring, Pipelines pipelines, String instance) {
        String url = HttpSettings.advertisedUrl(settings, httpPort);
        api.ownUrl(url);
        List<String> deployed = new ArrayList<>();
        closers.add(() -> await(
                Future.join(deployed.stream().map(vertx::undeploy).toList()).timeout(STOP_SECONDS, TimeUnit.SECONDS)));
        for (int i = 0; i < settings.get(ServiceSettings.PIPELINES); i++) {
            var pipeline =
                    new PipelineVerticle(wiring, instance + "-" + i, url, pipelines::lag, ended::completeExceptionally);
            deployed.add(await(vertx.deployVerticle(pipeline, worker("pipeline-" + i))));
            pipelines.add(pipeline);
        }
    }

    /** With the embedded broker there is one instance, which must keep its name even on another port or host. */
    private String instanceName() {
        String given = settings.get(ServiceSettings.INSTANCE);
        if (!given.isEmpty()) {
            return given;
        }
        return settings.get(KafkaSettings.BOOTSTRAP).isEmpty() ? "embedded" : hostName() + "-" + httpPort;
    }

    private static String hostName() {
        String name;
        try {
            name = InetAddress.getLocalHost().getHostName();
        } catch (UnknownHostException e) {
            name = System.getenv().getOrDefault("HOSTNAME", "host");
        }
        return name.substring(0, Math.min(name.length(), 200)).replaceAll("[^a-zA-Z0-9._-]", "-");
    }

    private static DeploymentOptions worker(String name) {
        return new DeploymentOptions()
                .setThreadingModel(ThreadingModel.WORKER)
                .setWorkerPoolName("subspan-" + name)
                .setWorkerPoolSize(1)
                .setMaxWorkerExecuteTime(5)
                .setMaxWorkerExecuteTimeUnit(TimeUnit.MINUTES);
    }

    private static <T> T await(Future<T> future) {
        try {
            return future.toCompletionStage().toCompletableFuture().join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }
}
