package mcx.gms.it.rules;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import mcx.gms.identity.AgencyName;
import mcx.gms.it.quick.QuickTest;
import mcx.gms.it.rig.Admin;
import mcx.gms.it.rig.Message;
import mcx.gms.operator.OperatorFiles;
import mcx.gms.operator.OperatorStore;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Who may add, change and remove which operators. */
class OperatorsTest extends QuickTest {
    private static final String ADMIN = "{'role':'admin'}";
    private static final String FIRE_ADMIN = "{'role':'admin','agency':'fire'}";
    private static final String FIRE_VIEWER = "{'role':'viewer','agency':'fire'}";

    private final Admin admin = Admin.first(server());

    @BeforeEach
    void startWithTwoAgenciesAndTheFirstOperator() {
        server().database().run("delete from operator");
        server().database()
                .run("insert into agency values ('fire', '{}', '{}'), ('police', '{}', '{}') on conflict do nothing");
    }

    private List<String> listedFor(Admin operator) {
        return operator.list("operators?limit=2", "name", "role", "agency", "source");
    }

    private Path file(String name) {
        return server().bean(OperatorFiles.class).file(name);
    }

    @Test
    void anOperatorIsAddedChangedAndRemoved() {
        String password = admin.addOperator("kim", "{'role':'viewer'}");
        Admin kim = admin.as("kim", password);
        kim.send("GET", "groups").expect(200);
        kim.pages().get("groups").expect(200, "kim");
        kim.send("GET", "operators").expect(403, "gms-admin");
        assertThat(server().bean(OperatorStore.class).any(new AgencyName("fire")))
                .isFalse();

        assertThat(admin.send("PUT", "operators/kim", "{'role':' Admin','agency':'FIRE'}")
                        .expect(200)
                        .body())
                .doesNotContain("password");
        assertThat(listedFor(kim)).containsExactly("kim admin fire database");
        assertThat(listedFor(admin)).containsExactly("admin admin file", "kim admin fire database");
        assertThat(server().bean(OperatorStore.class).any(new AgencyName("fire")))
                .isTrue();

        String next = admin.send("POST", "operators/kim/password")
                .expect(200)
                .json()
                .get("password")
                .asText();
        kim.send("GET", "groups").expect(401);
        admin.as("kim", next).send("GET", "groups").expect(200);

        admin.send("DELETE", "operators/kim").expect(204);
        admin.as("kim", next).send("GET", "groups").expect(401);
        admin.send("GET", "operators/kim").expect(404, "no operator kim");
        assertThat(admin.list("audit?q=kim,", "actor", "action", "detail"))
                .containsExactly(
                        "admin OPERATOR_REMOVED kim, admin of fire",
                        "admin OPERATOR_SET kim, admin of fire, has a new password",
                        "admin OPERATOR_SET kim, admin of fire, was server-wide viewer",
                        "admin OPERATOR_SET kim, server-wide viewer, is added");
    }

    @Test
    void aPasswordIsStoredNowhere() {
        String password = admin.addOperator("lee", ADMIN);
        admin.as("lee", password).send("GET", "groups").expect(200);

        assertThat(server().database().run("select string_agg(o::text, ' ') from operator o")
                        + server().database().run("select string_agg(a::text, ' ') from audit a")
                        + server().log())
                .contains("lee")
                .doesNotContain(password.substring(4));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            lee       | {'role':'chief'}                       | 400 | viewer, dispatcher or admin, not 'chief'
            lee       | {}                                     | 400 | needs a role
            lee       | {'role':2}                             | 400 | role must be a string
            lee       | {'role':'admin','agency':'navy'}       | 400 | There is no agency navy
            lee       | {'role':'admin','agency':''}           | 400 | not an agency's name
            lee       | {'role':'admin','agency':['fire']}     | 400 | agency must be a string
            lee       | {'role':'admin','agnecy':'fire'}       | 400 | 'agnecy' is not one of
            lee       | {'role':'admin','password':'mine'}     | 400 | 'password' is not one of
            Lee       | {'role':'admin'}                       | 400 | small letters
            l%00ee    | {'role':'admin'}                       | 400 | a control character
            ..%2Fa    | {'role':'admin'}                       | 400 | small letters
            server    | {'role':'admin'}                       | 409 | not available
            admin     | {'role':'viewer'}                      | 409 | kept in a file
            """)
    void badInputChangesNothing(String name, String body, int status, String cause) {
        admin.addOperator("lee", FIRE_VIEWER);

        Message answer = admin.send("PUT", "operators/" + name, body).expect(status);

        assertThat(answer.json().get("detail").asText()).contains(cause);
        assertThat(listedFor(admin)).containsExactly("admin admin file", "lee viewer fire database");
    }

    @Test
    void anAgencysAdminReachesOnlyItsOperators() {
        Admin chief = admin.newOperator("chief", FIRE_ADMIN);
        admin.addOperator("sergeant", "{'role':'admin','agency':'police'}");
        admin.addOperator("boss", ADMIN);
        chief.addOperator("watch", FIRE_VIEWER);
        List<String> before = listedFor(admin);

        assertThat(listedFor(chief)).containsExactly("chief admin fire database", "watch viewer fire database");
        assertThat(chief.list("operators?q=police", "name")).isEmpty();
        for (String name : List.of("sergeant", "boss", "admin", "nobody")) {
            String absent = "There is no operator " + name;
            chief.send("GET", "operators/" + name).expect(404, absent);
            chief.send("DELETE", "operators/" + name).expect(404, absent);
            chief.send("POST", "operators/" + name + "/password").expect(404, absent);
        }
        for (String name : List.of("sergeant", "boss", "admin")) {
            chief.send("PUT", "operators/" + name, FIRE_VIEWER).expect(409, "The name " + name + " is not available");
        }
        for (String name : List.of("chief", "watch", "sergeant", "nobody")) {
            for (String body :
                    List.of(ADMIN, "{'role':'admin','agency':'police'}", "{'role':'admin','agency':'navy'}")) {
                chief.send("PUT", "operators/" + name, body).expect(403, "only for the agency fire");
            }
        }
        assertThat(listedFor(admin)).isEqualTo(before);
    }

    @Test
    void aFileAndARowOfOneNameAreTwoOperators() throws Exception {
        Path first = file("admin");
        String text = Files.readString(first);
        Admin chief = admin.newOperator("chief", FIRE_ADMIN);
        Files.delete(first);
        Admin namesake;
        try {
            namesake = chief.newOperator("admin", FIRE_ADMIN);
        } finally {
            Files.writeString(first, text);
        }

        assertThat(listedFor(namesake)).containsExactly("admin admin fire database", "chief admin fire database");
        assertThat(admin.list("operators?limit=1", "name", "source"))
                .containsExactly("admin database", "admin file", "chief database");
        chief.send("POST", "operators/admin/password").expect(200);
        chief.send("DELETE", "operators/admin").expect(204);
        assertThat(listedFor(admin)).containsExactly("admin admin file", "chief admin fire database");
        admin.send("DELETE", "operators/admin").expect(409, "kept in a file");
    }

    @Test
    void theLastServerWideAdminStays() throws Exception {
        admin.newOperator("spare", ADMIN).send("DELETE", "operators/spare").expect(204);
        admin.addOperator("chief", FIRE_ADMIN);
        admin.addOperator("reader", "{'role':'viewer'}");
        Admin last = admin.newOperator("last", ADMIN);
        Path first = file("admin");
        String text = Files.readString(first);
        Files.delete(first);
        try {
            last.send("DELETE", "operators/last").expect(409, "last server-wide admin");
            last.send("PUT", "operators/last", "{'role':'dispatcher'}").expect(409, "last server-wide admin");
            last.send("PUT", "operators/last", FIRE_ADMIN).expect(409, "last server-wide admin");
            last.send("PUT", "operators/last", ADMIN).expect(200);

            for (int round = 0; round < 10; round++) {
                last = survivorOfARace(last, round);
            }
        } finally {
            Files.writeString(first, text);
        }
    }

    /** One admin leaves while the only other one steps down. */
    private Admin survivorOfARace(Admin one, int round) {
        String name = server().database().run("select name from operator where role = 'ADMIN' and agency is null");
        Admin other = one.newOperator("next" + round, ADMIN);

        List<Integer> statuses = atOnce(
                2,
                i -> (i == 0
                                ? one.send("DELETE", "operators/" + name)
                                : other.send("PUT", "operators/next" + round, "{'role':'viewer'}"))
                        .status());

        assertThat(statuses).isIn(List.of(204, 409), List.of(409, 200));
        return statuses.get(0) == 204 ? other : one;
    }

    @Test
    void anAgencyHasAThousandOperatorsAtMost() {
        server().database()
                .run("insert into operator select 'o' || i, 'VIEWER', 'fire', '', '' from generate_series(1, 1000) i");
        admin.addOperator("sergeant", "{'role':'admin','agency':'police'}");

        admin.send("PUT", "operators/more", FIRE_VIEWER).expect(409, "1000 operators");
        admin.send("PUT", "operators/sergeant", FIRE_VIEWER).expect(409, "1000 operators");
        admin.send("PUT", "operators/o1", FIRE_ADMIN).expect(200);
    }
}
