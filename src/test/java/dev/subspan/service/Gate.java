package dev.subspan.service;

import dev.subspan.engine.Reading;
import dev.subspan.engine.StreamModel;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.function.UnaryOperator;

/** Makes new streams' models stop at the sample with one id, until the test lets them go on. */
final class Gate implements UnaryOperator<StreamModel>, AutoCloseable {

    private final String id;
    private final CountDownLatch opened = new CountDownLatch(1);
    private volatile boolean reached;

    Gate(String id) {
        this.id = id;
    }

    @Override
    public StreamModel apply(StreamModel model) {
        return (StreamModel) Proxy.newProxyInstance(
                StreamModel.class.getClassLoader(), new Class<?>[] {StreamModel.class}, (proxy, method, arguments) -> {
                    if (method.getName().startsWith("accept")
                            && ((List<?>) arguments[0])
                                    .stream().anyMatch(reading -> id.equals(((Reading) reading).id()))) {
                        reached = true;
                        opened.await();
                    }
                    return method.invoke(model, arguments);
                });
    }

    void awaitReached() {
        Rig.until(() -> reached);
    }

    @Override
    public void close() {
        opened.countDown();
    }
}
