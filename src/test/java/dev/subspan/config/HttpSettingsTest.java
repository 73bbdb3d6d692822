package dev.subspan.config;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class HttpSettingsTest {

    @Test
    void theAdvertisedAddressIsOneThatAnotherHostCanReach() throws Exception {
        assertThat(reachable("127.0.1.1", "::1", "fe80::1", "2001:db8::7", "192.0.2.7", "192.0.2.8"))
                .isEqualTo("192.0.2.7");
        assertThat(reachable("127.0.1.1", "2001:db8::7")).isEqualTo("2001:db8:0:0:0:0:0:7");
        assertThat(reachable("127.0.1.1")).isEqualTo("127.0.0.1");
    }

    private static String reachable(String... literals) throws Exception {
        List<InetAddress> addresses = new ArrayList<>();
        for (String literal : literals) {
            addresses.add(InetAddress.getByName(literal));
        }
        return HttpSettings.reachable(addresses);
    }
}
