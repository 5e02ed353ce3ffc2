package mcx.gms.it.rules;

import static mcx.gms.it.rig.CoreRegister.MCDATA_TAGS;
import static mcx.gms.it.rig.CoreRegister.MCPTT_TAGS;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import mcx.gms.it.rig.Call;
import mcx.gms.it.rig.CoreRegister;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.Radio;
import mcx.gms.it.rig.Request;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A client has all identities of its registration, and lives no longer than that. */
class RegistrationTest extends RegistrationScenario {
    private final String number = newIdentity();

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aClientIsKnownByEachAssociatedIdentity(boolean enclosed) {
        Radio radio = radio(alice);
        Request register = enclosed
                ? core(radio)
                        .withToken()
                        .associated(radio.publicIdentity(), number)
                        .lasting(600)
                : radio.thirdPartyRegister(udp(), 600, radio.credentials())
                        .header("P-Associated-URI", "\"Fire, 1\" <" + number + ">");
        register.send().expect(200);
        assertThat(isKnownAs(radio, number)).isTrue();

        core(radio).register(600);
        assertThat(isKnownAs(radio, number))
                .as("after a renewal that names no set")
                .isTrue();

        core(radio).associated(radio.publicIdentity()).register(600);
        assertThat(isKnownAs(radio, number)).as("after a renewal without it").isFalse();
        assertThat(isKnownAs(radio, radio.publicIdentity())).isTrue();
    }

    @Test
    void aClientThatLoggedOnWithOneIdentityLeavesWithAnother() {
        Radio radio = radio(alice);
        core(radio).of(number).associated(radio.publicIdentity()).register(600);
        String tag = radio.settings().send().expect(200).header("SIP-ETag");
        radio.request(radio.call(), "PUBLISH")
                .header("Event", "poc-settings")
                .header("SIP-If-Match", tag)
                .header("P-Asserted-Identity", "<" + number + ">")
                .send()
                .expect(200);

        radio.thirdPartyRegister(udp(), 0, "")
                .header("To", "<" + number + ">")
                .without("message/sip")
                .send()
                .expect(200);

        assertThat(isLoggedOn(radio)).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"true,true", "true,false", "false,true", "false,false"})
    void everyAssertedIdentityIsBound(boolean numberFirst, boolean numberLeaves) {
        Radio radio = radio(alice);
        String other = radio.publicIdentity();
        radio.settings()
                .header(
                        "P-Asserted-Identity",
                        numberFirst ? "<" + number + ">, <" + other + ">" : "<" + other + ">, <" + number + ">")
                .send()
                .expect(200);
        assertThat(isKnownAs(radio, number) && isKnownAs(radio, other)).isTrue();

        core(radio).of(numberLeaves ? number : other).register(0);

        assertThat(isLoggedOn(radio)).isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {"before", "after", "bare", "refused"})
    void aLogOnByPublishLapsesWithItsRegistration(String register) {
        String group = groupOf(alice);
        Radio radio = radio(alice);
        switch (register) {
            case "before" -> core(radio).register(80);
            case "bare" ->
                radio.thirdPartyRegister(udp(), 80, "")
                        .without("message/sip")
                        .send()
                        .expect(200);
            case "refused" ->
                core(radio)
                        .body(
                                Request.INFO_TYPE,
                                Request.infoXml("mcptt-access-token", "stale", "mcptt-client-id", radio.client()))
                        .lasting(80)
                        .send()
                        .expect(403, "101");
            default -> {}
        }
        radio.logOn().publish(group).send().expect(200);
        if (register.equals("after")) {
            core(radio).register(80);
        }
        Call call = radio.watch(alice);
        awaitQuiet(call);

        skip(Duration.ofSeconds(80));

        radio.expect(call, group, "deaffiliating", "");
    }

    @Test
    void aLogOnThatRacesItsRegisterStillLapses() {
        for (int round = 0; round < 20; round++) {
            Radio radio = radio(newUser("racer"));
            Request register = core(radio).lasting(600);
            atOnce(2, i -> (i == 0 ? register : radio.settings()).send().expect(200));
            assertThat(server().sql(
                                    "select 1 from binding where mcptt_id = ? and registered_until is not null",
                                    radio.user()))
                    .isNotEmpty();
        }
    }

    @Test
    void theTimeIsTheOneThatTheRegistrarGrantedToThisDevice() {
        Radio radio = radio(alice);
        core(radio)
                .at("<sip:ue@192.0.2.7>")
                .withToken()
                .answered("Contact: <sip:ue@192.0.2.8>;expires=9000, <sip:ue@192.0.2.7>;expires=60")
                .register(9000);

        pass(60);

        assertThat(isLoggedOn(radio)).isFalse();
    }

    @Test
    void aRenewalWithoutTheFeatureTagsLeavesMcptt() {
        Radio tagged = radio(alice);
        Radio byPublish = radio(alice);
        Radio neverTagged = radio(bob);
        core(tagged).tags(MCPTT_TAGS).withToken().register(600);
        core(byPublish).tags(MCPTT_TAGS).register(600);
        byPublish.logOn();
        core(neverTagged).withToken().register(600);

        core(tagged)
                .tags(
                        ";+g.3gpp.icsi-ref=\"urn%3Aurn-7%3A3gpp-service.ims.icsi.mmtel,urn%3aurn-7%3a3gpp-service.ims.icsi.mcptt\"")
                .register(600);
        assertThat(isLoggedOn(tagged)).isTrue();
        core(tagged).tags(MCDATA_TAGS).register(600);
        core(byPublish).register(600);
        core(neverTagged).register(600);

        assertThat(Stream.of(tagged, byPublish, neverTagged).map(this::isLoggedOn))
                .containsExactly(false, false, true);
    }

    @Test
    void anotherServicesContactOnTheSameDeviceComesAndGoesByItself() {
        Radio radio = radio(alice);
        core(radio).tags(MCPTT_TAGS).withToken().register(600);
        CoreRegister data = core(radio)
                .at("<sip:data@192.0.2.1>;+sip.instance=\"<" + radio.client() + ">\"")
                .tags(MCDATA_TAGS)
                .body("application/vnd.3gpp.mcdata-info+xml", "<mcdatainfo/>");

        assertThat(data.register(9000).header("Warning")).contains("MCData is not served");
        data.register(0);
        assertThat(isLoggedOn(radio)).isTrue();

        data.register(9000);
        pass(600);
        assertThat(isLoggedOn(radio)).isFalse();
    }

    @Test
    void devicesThatShareAnIdentityLeaveOneByOneOrAllAtOnce() {
        List<Radio> radios = List.of(radio(alice), radio(bob), radio(stranger));
        radios.forEach(radio -> core(radio).of(number).withToken().register(600));
        CoreRegister phone = core(radio(owner)).of(number);
        phone.register(600);

        phone.register(0);
        core(radios.get(0)).of(number).register(0);
        assertThat(radios.stream().map(this::isLoggedOn)).containsExactly(false, true, true);

        phone.at("*").register(0);
        assertThat(radios).noneMatch(this::isLoggedOn);
    }

    @Test
    void anIdentityThatIsGivenToAnotherSubscriberTakesNoUserAlong() {
        Radio last = radio(alice);
        Radio next = radio(bob);
        core(last).withToken().associated(number).register(600);

        core(next).associated(number).register(600);

        assertThat(isKnownAs(last, next.publicIdentity())).isFalse();
        assertThat(isKnownAs(last, number)).isFalse();
        core(next).register(0);
        assertThat(isKnownAs(last, last.publicIdentity())).isTrue();
    }

    @Test
    void aClientCannotAssociateItselfWithAnIdentity() {
        Radio radio = radio(alice);
        String claim = "P-Associated-URI: <" + number + ">";

        core(radio).withToken().asking(claim).register(600);
        core(radio)
                .body("text/plain", "x\r\n" + CoreRegister.part("SIP/2.0 200 OK\r\n" + claim + "\r\n\r\n"))
                .register(600);

        assertThat(isKnownAs(radio, number)).isFalse();
    }

    @Test
    void theEndOfADevicesFormerContactLeavesItsNewOne() {
        Radio radio = radio(alice);
        String moved = "<sip:ue@192.0.2.2>;+sip.instance=\"<" + radio.client() + ">\"";
        core(radio).withToken().register(600);
        core(radio).at(moved).register(600);

        core(radio).answered("Contact: " + moved + ";expires=600").register(0);

        assertThat(isLoggedOn(radio)).isTrue();
    }

    @Test
    void aSetHasALimit() {
        Radio radio = radio(alice);

        core(radio)
                .withToken()
                .associated(Stream.generate(RegistrationScenario::newIdentity)
                        .limit(101)
                        .toArray(String[]::new))
                .lasting(600)
                .send()
                .expect(400, "at most 100");

        assertThat(isLoggedOn(radio)).isFalse();
    }

    @Test
    void aSecondClientIsToldOfTheFirst() {
        assertThat(core(radio(alice)).withToken().register(600).body()).isEmpty();

        Message second = core(radio(alice)).withToken().register(600);

        assertThat(second.header("Content-Type")).isEqualTo(Request.INFO_TYPE);
        assertThat(second.body()).contains("multiple-devices-ind");
    }

    @Test
    void theRegEventIsNotSubscribedToUnlessItIsSet() {
        core(radio(alice)).withToken().register(600);

        assertThat(server().sql("select subject from errand where kind = 'uplink' union select subject from uplink"))
                .isEmpty();
    }

    /** Three devices share a set of two identities. A device is logged on from its log-on until its own registration ends. */
    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4})
    void eachDeviceFollowsItsOwnRegistration(long seed) {
        Random random = new Random(seed);
        List<String> set = List.of(number, newIdentity());
        List<Radio> radios = List.of(radio(alice), radio(bob), radio(stranger));
        Map<Radio, Long> registered = new HashMap<>();
        Set<Radio> loggedOn = new HashSet<>();
        for (int step = 0; step < 40; step++) {
            Radio radio = radios.get(random.nextInt(3));
            String identity = set.get(random.nextInt(2));
            CoreRegister register = core(radio).of(identity).tags(MCPTT_TAGS);
            int action = registered.containsKey(radio) ? random.nextInt(6) : 0;
            if (action == 0 || random.nextBoolean()) {
                register.associated(set.toArray(String[]::new));
            }
            switch (action) {
                case 0, 1 -> {
                    registered.put(radio, 1000L * (1 + random.nextInt(3)));
                    register.register(registered.get(radio));
                }
                case 2 -> {
                    registered.put(radio, 2000L);
                    register.withToken().register(2000);
                    loggedOn.add(radio);
                }
                case 3 -> {
                    radio.settings()
                            .header("P-Asserted-Identity", "<" + identity + ">")
                            .header("Contact", "<" + "sip:all@ims.example.com;gr=" + radio.client() + ">")
                            .send()
                            .expect(200);
                    loggedOn.add(radio);
                }
                case 4 -> {
                    register.register(0);
                    registered.remove(radio);
                }
                default -> {
                    pass(1000);
                    registered.replaceAll((any, seconds) -> seconds - 1000);
                    registered.values().removeIf(seconds -> seconds <= 0);
                }
            }
            loggedOn.retainAll(registered.keySet());
            assertThat(radios.stream().filter(this::isLoggedOn))
                    .as("step %d, action %d", step, action)
                    .containsExactlyInAnyOrderElementsOf(loggedOn);
        }
    }
}
