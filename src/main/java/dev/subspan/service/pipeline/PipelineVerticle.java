package dev.subspan.service.pipeline;

import dev.subspan.kafka.Causes;
import dev.subspan.service.api.ApiException;
import dev.subspan.service.pipeline.support.Clock;
import dev.subspan.service.pipeline.support.Wiring;
import dev.subspan.service.solve.SolveJob;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.VerticleBase;
import io.vertx.core.eventbus.DeliveryOptions;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntToLongFunction;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A worker verticle that steps one {@link Pipeline}. Requests from the event bus get their turn between steps. */
public final class PipelineVerticle extends VerticleBase {

    private static final int STATUS_MILLIS = 100;
    private static final int RETRY_MILLIS = 5;
    private static final int REQUEST_SECONDS = 20;
    private static final DeliveryOptions AS_IT_IS =
            new DeliveryOptions().setLocalOnly(true).setCodecName(LocalCodec.NAME);

    private record Request<T>(Predicate<Requests> isReady, Function<Requests, T> action, Promise<T> reply) {}

    private final String address;
    private final Pipeline pipeline;
    private final IntToLongFunction lag;
    private final Consumer<Throwable> whenBroken;
    private volatile PipelineStatus status = PipelineStatus.of("it is starting");
    private volatile boolean broken;
    private long statusDue;
    private boolean stopped;

    /**
     * Makes the pipeline's consumers, which connect once it is deployed.
     *
     * @param name its name in the consumer group
     * @param url where other instances reach this one
     * @param lag the lag of a partition, for answers to requests
     * @param whenBroken hears why the pipeline has stopped for good
     */
    public PipelineVerticle(
            Wiring wiring, String name, String url, IntToLongFunction lag, Consumer<Throwable> whenBroken) {
        address = "subspan.pipeline." + name;
        this.lag = lag;
        this.whenBroken = whenBroken;
        pipeline = new Pipeline(wiring, name, url, job -> vertx.eventBus().send(SolveJob.ADDRESS, job, AS_IT_IS));
    }

    /** Any thread may ask. */
    public PipelineStatus status() {
        return status;
    }

    public boolean isBroken() {
        return broken;
    }

    /** Runs an action on the pipeline's thread. Any thread may ask. */
    public <T extends @Nullable Object> Future<T> ask(Function<Requests, T> action) {
        return ask(requests -> true, action);
    }

    /** Runs it once the pipeline is ready for it, which goes on with its work until then. */
    public <T extends @Nullable Object> Future<T> ask(Predicate<Requests> isReady, Function<Requests, T> action) {
        Promise<T> reply = Promise.promise();
        vertx.eventBus().send(address, new Request<>(isReady, action, reply), AS_IT_IS);
        return reply.future().timeout(REQUEST_SECONDS, TimeUnit.SECONDS).recover(failure -> {
            boolean late = failure instanceof TimeoutException;
            ApiException refusal = unavailable("the pipeline did not answer in time");
            return Future.failedFuture(late && reply.tryFail(refusal) ? refusal : failure);
        });
    }

    @Override
    public Future<?> start() {

        context.runOnContext(ignored -> step());
        return vertx.eventBus()
                .<Request<?>>localConsumer(address, message -> guarded(() -> serve(message.body())))
                .completion();
    }

    @Override
    public Future<?> stop() {
        if (!stopped) {
            stopped = true;
            status = PipelineStatus.of("it is stopping");
            pipeline.close();
        }
        // The step that is queued must pass before the thread goes.
        return Future.future(done -> context.runOnContext(ignored -> done.complete()));
    }

    private void step() {
        if (stopped) {
            return;
        }
        guarded(() -> {
            pipeline.step();
            if (Clock.now() >= statusDue || pipeline.session() == null) {
                long began = Clock.now();
                status = pipeline.status();
                // With very many streams, counting them must not become the pipeline's main work.
                statusDue = began + Math.max(STATUS_MILLIS, 50 * (Clock.now() - began));
            }
        });
        long rest = pipeline.restMillis();
        if (rest > 0) {
            vertx.setTimer(rest, ignored -> step());
        } else {
            context.runOnContext(ignored -> step());
        }
    }

    private <T> void serve(Request<T> request) {
        Session session = pipeline.session();
        if (session == null || stopped) {
            request.reply()
                    .tryFail(unavailable("the pipeline is not running: " + String.join("; ", status.problems())));
        } else if (!request.reply().future().isComplete()) {
            try {
                var requests = new Requests(session, lag);
                // First, since a commit may evict the stream.
                session.settleChanges();
                if (!pipeline.isRejoining() && request.isReady().test(requests)) {
                    T result = request.action().apply(requests);
                    session.sharing.publishChanges(session.streams);
                    request.reply().tryComplete(result);
                } else {
                    vertx.setTimer(RETRY_MILLIS, ignored -> guarded(() -> serve(request)));
                }
            } catch (ApiException e) {
                request.reply().tryFail(e);
            } catch (RuntimeException e) {
                request.reply().tryFail(unavailable("the request was not committed: " + Causes.of(e)));
                pipeline.fail(e);
            }
        }
    }

    private void guarded(Runnable work) {
        try {
            work.run();
        } catch (RuntimeException | Error e) {
            stopped = true;
            broken = true;
            status = PipelineStatus.of("it has stopped: " + Causes.of(e));
            whenBroken.accept(e);
            pipeline.abandon();
        }
    }

    private static ApiException unavailable(String message) {
        return new ApiException(ApiException.Kind.UNAVAILABLE, message);
    }
}
