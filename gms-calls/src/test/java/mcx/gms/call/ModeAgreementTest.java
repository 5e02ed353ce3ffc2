package mcx.gms.call;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.reflect.Proxy;
import java.util.List;
import mcx.gms.call.media.Format;
import mcx.gms.call.media.Sockets;
import org.junit.jupiter.api.Test;

/** The modes before the talker is answered, when no socket is used. */
class ModeAgreementTest {
    private static final Sockets UNUSED = (Sockets) Proxy.newProxyInstance(
            Sockets.class.getClassLoader(), new Class<?>[] {Sockets.class}, (proxy, method, arguments) -> {
                throw new AssertionError(method);
            });

    @Test
    void listenersNarrowTheModesUntilNoneWouldBeLeft() {
        ModeAgreement modes = new ModeAgreement(format("max-red=0"), List.of(), UNUSED);

        List.of("", "mode-set=8,2,1", "mode-set=0,1,2").forEach(listener -> modes.include(format(listener)));

        assertThatThrownBy(() -> modes.include(format("mode-set=8"))).hasMessageContaining("must keep [1, 2]");
        assertThat(modes.format()).isEqualTo(format("mode-set=1,2; max-red=0"));
    }

    @Test
    void theOperatorsModesAreNeverNarrowedAndGiveWayToTheTalkers() {
        List<Integer> configured = List.of(0, 1, 2);
        ModeAgreement modes = new ModeAgreement(format(""), configured, UNUSED);

        assertThatThrownBy(() -> modes.include(format("mode-set=0"))).hasMessageContaining("must keep [0, 1, 2]");
        assertThat(modes.format()).isEqualTo(format("mode-set=0,1,2"));
        assertThat(new ModeAgreement(format("mode-set=8"), configured, UNUSED).format())
                .isEqualTo(format("mode-set=8"));
    }

    private static Format format(String parameters) {
        return new Format(97, parameters);
    }
}
