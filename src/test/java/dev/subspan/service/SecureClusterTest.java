package dev.subspan.service;

import static dev.subspan.service.Rig.metric;
import static dev.subspan.service.Rig.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.subspan.config.UsageException;
import dev.subspan.kafka.Clients;
import dev.subspan.kafka.EmbeddedBroker;
import dev.subspan.kafka.SetupException;
import dev.subspan.kafka.TestKafka;
import dev.subspan.kafka.Topics;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclBindingFilter;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A broker that requires TLS and SASL, and allows only what its ACLs name. The passwords are this test's own. */
class SecureClusterTest {

    private static final String STORE_PASSWORD = "store-password-of-this-test";
    private static final String PASSWORD = "login-password-of-this-test";
    private static final String LOGIN = "org.apache.kafka.common.security.plain.PlainLoginModule required";

    @TempDir
    static Path directory;

    static EmbeddedBroker broker;
    static String store;

    @BeforeAll
    static void startBroker() throws Exception {
        store = directory.resolve("store.p12").toString();
        List<String> keytool = new ArrayList<>(List.of(System.getProperty("java.home") + "/bin/keytool"));
        keytool.addAll(List.of("-genkeypair -keyalg EC -dname CN=test -ext san=ip:127.0.0.1".split(" ")));
        keytool.addAll(List.of("-keystore", store, "-storepass", STORE_PASSWORD));
        assertThat(new ProcessBuilder(keytool).start().waitFor()).isZero();

        Map<String, String> settings = new HashMap<>();
        settings.put("listener.security.protocol.map", "CLIENT:SASL_SSL,CONTROLLER:PLAINTEXT");
        settings.put("sasl.enabled.mechanisms", "PLAIN");
        settings.put("sasl.mechanism.inter.broker.protocol", "PLAIN");
        settings.put(
                "listener.name.client.plain.sasl.jaas.config",
                LOGIN + " username=\"admin\" password=\"a\" user_admin=\"a\" user_subspan=\"" + PASSWORD + "\";");
        for (String kind : List.of("keystore", "truststore")) {
            settings.put("ssl." + kind + ".location", store);
            settings.put("ssl." + kind + ".password", STORE_PASSWORD);
        }
        settings.put("authorizer.class.name", "org.apache.kafka.metadata.authorizer.StandardAuthorizer");
        settings.put("super.users", "User:admin;User:ANONYMOUS");
        settings.put("broker.session.timeout.ms", "30000");
        broker = EmbeddedBroker.start(directory.resolve("broker"), 0, settings);
    }

    @AfterAll
    static void stopBroker() {
        broker.close();
    }

    @Test
    void namesTheTopicsThatItMayNotCreateThenRunsOnTheLeastRightsAndShowsNoSecret() throws Exception {
        try (Rig rig = new Rig(as("subspan", PASSWORD))) {
            allow(rig.prefix);
            assertThatThrownBy(rig::start)
                    .isInstanceOf(SetupException.class)
                    .hasMessageContainingAll("will not create", rig.topic("samples"), rig.topic("state"));

            new Rig(as("admin", "a"), "topics.prefix=" + rig.prefix).createTopics();
            Node node = rig.own(new Node(Node.QUICK, rig.assignmentsOf("log.level=debug", "log.kafka-level=debug")));
            node.awaitReady();
            Feed feed = Feed.of(1, 300);
            rig.send("pump", feed.all());
            new Audit(feed, rig.answers(300)).eachAnsweredOnceAndInOrder();

            StringBuilder shown = new StringBuilder();
            for (String route : List.of("/", "/metrics", "/health/ready", "/api/status", "/api/streams/pump")) {
                assertThat(node.status(route)).as(route).isEqualTo(200);
                shown.append(node.get(route));
            }
            assertThat(node.terminate()).isZero();
            assertThat(node.log()).contains("SASL_SSL");
            assertThat(shown + node.log()).doesNotContain(PASSWORD, STORE_PASSWORD);
        }
    }

    @Test
    void aRefusedWriteShowsInReadinessAndLagUntilItIsAllowed() throws Exception {
        try (Rig rig = new Rig(as("subspan", PASSWORD));
                var admin = as("admin", "a").admin();
                Logs logs = new Logs()) {
            new Rig(as("admin", "a"), "topics.prefix=" + rig.prefix).createTopics();
            List<AclBinding> bans = Stream.of("directory", "segments")
                    .map(suffix -> new AclBinding(
                            new ResourcePattern(ResourceType.TOPIC, rig.topic(suffix), PatternType.LITERAL),
                            new AccessControlEntry("User:subspan", "*", AclOperation.WRITE, AclPermissionType.DENY)))
                    .toList();
            admin.createAcls(bans).all().get();
            allow(rig.prefix);
            Service service = rig.own(Service.start(rig.settings()));
            until(() ->
                    service.api().status().problems().toString().contains("cannot write to " + rig.topic("directory")));
            assertThat(metric(service.scrape(), "subspan_refused_writes_total")).isPositive();
            assertThat(logs.text()).contains("without segments", "may not write");

            Feed feed = Feed.of(1, 2000);
            rig.send("pump", feed.all());
            until(() -> logs.text().contains("goes back to its last commit")
                    && service.api().status().lag() == 2000);

            admin.deleteAcls(List.of(bans.get(0).toFilter())).all().get();
            new Audit(feed, rig.answers(2000)).eachAnsweredOnceAndInOrder();
            assertThat(service.awaitReady(TestKafka.PATIENCE)).isTrue();
            assertThat(rig.read("directory", 2))
                    .anyMatch(record -> TestKafka.text(record.key()).equals("owner/0/"));
        }
    }

    @Test
    void aProducerNeedsOnlyToWriteToTheSamples() throws Exception {
        Rig rig = new Rig(as("subspan", PASSWORD));
        new Rig(as("admin", "a"), "topics.prefix=" + rig.prefix).createTopics();
        allow(List.of(right(ResourceType.TOPIC, rig.topic("samples"), AclOperation.WRITE)));

        assertThat(Topics.ensureSamples(rig.settings(), new Clients(rig.settings(), broker.bootstrap()))
                        .name())
                .isEqualTo(rig.topic("samples"));
    }

    @Test
    void aWrongPasswordIsNamedAndNotShown() {
        assertThatThrownBy(new Rig(as("subspan", "not-the-password"))::start)
                .isInstanceOf(SetupException.class)
                .hasMessageContaining("refuses the login")
                .hasMessageNotContaining("not-the-password");
    }

    @Test
    void aMalformedLoginIsNotQuoted() {
        assertThatThrownBy(() ->
                        new Rig(as("subspan", PASSWORD)).start("kafka.sasl.jaas.config=" + LOGIN + " " + PASSWORD))
                .isInstanceOf(UsageException.class)
                .hasMessageContaining("kafka.sasl.jaas.config")
                .hasMessageNotContaining(PASSWORD)
                .hasNoCause();
    }

    @Test
    void aSettingThatTheGuaranteesRestOnIsRefused() {
        assertThatThrownBy(
                        () -> new Rig(as("subspan", PASSWORD)).start("kafka.consumer.isolation.level=read_uncommitted"))
                .isInstanceOf(UsageException.class)
                .hasMessageContaining("kafka.consumer.isolation.level cannot be set");
    }

    private static TestKafka as(String user, String password) {
        return new TestKafka(Map.of(
                "bootstrap.servers",
                broker.bootstrap(),
                "security.protocol",
                "SASL_SSL",
                "sasl.mechanism",
                "PLAIN",
                "sasl.jaas.config",
                LOGIN + " username=\"" + user + "\" password=\"" + password + "\";",
                "ssl.truststore.location",
                store,
                "ssl.truststore.password",
                STORE_PASSWORD));
    }

    private static void allow(String prefix) throws Exception {
        allow(List.of(
                right(ResourceType.TOPIC, prefix + ".", AclOperation.READ),
                right(ResourceType.TOPIC, prefix + ".", AclOperation.WRITE),
                right(ResourceType.GROUP, prefix, AclOperation.READ),
                right(ResourceType.TRANSACTIONAL_ID, prefix + "-", AclOperation.WRITE)));
    }

    private static void allow(List<AclBinding> rights) throws Exception {
        try (var admin = as("admin", "a").admin()) {
            admin.createAcls(rights).all().get();
            Rig.until(() ->
                    admin.describeAcls(AclBindingFilter.ANY).values().get().containsAll(rights));
        }
    }

    private static AclBinding right(ResourceType type, String prefix, AclOperation operation) {
        return new AclBinding(
                new ResourcePattern(type, prefix, PatternType.PREFIXED),
                new AccessControlEntry("User:subspan", "*", operation, AclPermissionType.ALLOW));
    }
}
