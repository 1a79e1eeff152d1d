import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.json_structure.validation.InstanceValidator;
import org.json_structure.validation.SchemaValidator;
import org.json_structure.validation.ValidationError;
import org.json_structure.validation.ValidationOptions;
import org.json_structure.validation.ValidationResult;

/**
 * Speaks the wirecheck protocol for the Java SDK in json-structure/sdk.
 *
 * <p>Usage: {@code java -cp 'FOLDER/*' JsonStructureAdapter.java}, where the folder holds the jars of the SDK and of
 * Jackson.
 *
 * <p>The SDK takes text, so bytes are read as UTF-8. It fetches nothing: it looks for imported documents among those
 * of the request's {@code catalog}.
 */
public final class JsonStructureAdapter {
    /** The companion specs are those that the repository's README claims for its SDKs. */
    private static final List<String> CLAIMS = List.of("validate", "validation", "composition", "import");

    private static final ObjectMapper JSON = JsonMapper.builder().enable(JsonWriteFeature.ESCAPE_NON_ASCII).build();

    private JsonStructureAdapter() {}

    private static Map<String, Object> rejected(List<String> messages) {
        return Map.of("status", "rejected", "errors", messages.stream().map(text -> Map.of("message", text)).toList());
    }

    private static ValidationResult check(String document, JsonNode request) throws JsonProcessingException {
        Map<String, JsonNode> imported = new HashMap<>();
        for (JsonNode text : request.path("catalog")) {
            JsonNode one = JSON.readTree(text.asText());
            imported.put(one.path("$id").asText(), one);
        }
        // The SDK checks `format` and resolves imports only when it is asked to. Its limit on depth counts references
        // too, so by default it refuses documents that are not deep.
        ValidationOptions options = new ValidationOptions()
                .setStrictFormatValidation(true)
                .setMaxValidationDepth(1000)
                .setAllowImport(true)
                .setExternalSchemas(imported);
        if (!request.has("schema")) {
            return new SchemaValidator(options).validate(document);
        }
        String schema = request.get("schema").asText();
        if (request.has("catalog")) {
            // Only the schema validator resolves imports. It writes them into the schema that it is given.
            JsonNode parsed = JSON.readTree(schema);
            new SchemaValidator(options).validate(parsed);
            schema = parsed.toString();
        }
        return new InstanceValidator(options).validate(document, schema);
    }

    private static Map<String, Object> validate(JsonNode request) throws JsonProcessingException {
        String document = request.path("text").textValue();
        if (document == null) {
            try {
                byte[] bytes = Base64.getDecoder().decode(request.get("base64").asText());
                document = UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
            } catch (CharacterCodingException error) {
                return rejected(List.of("not UTF-8"));
            }
        }
        ValidationResult result = check(document, request);
        return result.isValid()
                ? Map.of("status", "accepted")
                : rejected(result.getErrorsOnly().stream().map(ValidationError::getMessage).toList());
    }

    private static Map<String, Object> answer(JsonNode request) {
        String operation = request.get("op").asText();
        if (operation.equals("hello")) {
            String version = SchemaValidator.class.getPackage().getImplementationVersion();
            return Map.of(
                    "protocol", 1,
                    "name", "json-structure (Java)",
                    "version", version == null ? "unknown" : version,
                    "supports", Map.of("json-structure@04", CLAIMS));
        }
        Map<String, Object> reply = new HashMap<>(Map.of("id", request.get("id")));
        try {
            reply.putAll(operation.equals("validate") ? validate(request) : Map.of("status", "unsupported"));
        } catch (Exception | StackOverflowError error) { // Whatever the library throws is a failure, not a rejection.
            reply.putAll(Map.of("status", "failed", "message", error.toString()));
        }
        return reply;
    }

    public static void main(String[] arguments) throws IOException {
        PrintStream replies = System.out;
        System.setOut(System.err); // What the library prints must not mix with the replies.
        BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, UTF_8));
        for (String line = requests.readLine(); line != null; line = requests.readLine()) {
            replies.println(JSON.writeValueAsString(answer(JSON.readTree(line))));
            replies.flush();
        }
    }
}
