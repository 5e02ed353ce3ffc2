package mcx.gms.it.rules;

import static mcx.gms.it.rig.CoreRegister.MCPTT_TAGS;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import mcx.gms.it.rig.Radio;
import mcx.gms.it.rig.Request;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A client is told from others by its device's Contact, also when that changes. */
class DeviceContactsTest extends RegistrationScenario {
    private static final String OLD = "<sip:ue@127.0.0.1:1001>";
    private static final String NEW = "<sip:ue@127.0.0.1:1002>";

    @Test
    void aClientThatLogsOnAtANewAddressOutlivesItsOldRegistration() {
        Radio radio = radio(alice);
        core(radio).at(OLD).register(600);
        radio.settings().header("Contact", OLD).send().expect(200);

        core(radio).at(NEW).register(1200);
        radio.settings().header("Contact", NEW).send().expect(200);

        pass(600);
        assertThat(isLoggedOn(radio)).isTrue();
        pass(600);
        assertThat(isLoggedOn(radio)).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"true,true", "true,false", "false,true", "false,false"})
    void aRegisterThatReplacesItsContactTakesTheClientAlong(boolean oldFirst, boolean tagged) {
        Radio radio = radio(alice);
        String tags = tagged ? MCPTT_TAGS : "";
        core(radio).at(OLD + tags).withToken().register(600);

        String removed = OLD + tags + ";expires=0";
        core(radio)
                .at(oldFirst ? removed + ", " + NEW + tags : NEW + tags + ", " + removed)
                .register(1200);

        pass(600);
        assertThat(isLoggedOn(radio)).isTrue();
        core(radio).at(NEW + tags).register(0);
        assertThat(isLoggedOn(radio)).isFalse();
    }

    @Test
    void aLogOffThatNamesNoClientSparesTheOtherDevicesOfItsIdentity() {
        Radio leaving = radio(alice);
        Radio staying = radio(bob);
        String shared = leaving.publicIdentity();
        core(leaving).at(OLD + ";+sip.instance=\"<urn:a:1>\"").withToken().register(600);
        core(staying)
                .of(shared)
                .at(NEW + ";+sip.instance=\"<urn:a:2>\"")
                .withToken()
                .register(600);

        logOffAt(OLD, leaving).send().expect(200);
        assertThat(Stream.of(leaving, staying).map(this::isLoggedOn)).containsExactly(false, true);

        logOffAt(OLD, leaving).send().expect(404, "141");
        assertThat(isLoggedOn(staying)).isTrue();
    }

    private static Request logOffAt(String contact, Radio radio) {
        return radio.request(radio.call(), "PUBLISH")
                .header("Event", "poc-settings")
                .header("Contact", contact)
                .header("Expires", 0);
    }
}
