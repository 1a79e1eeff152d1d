name: wirecheck
description: Test an implementation of a wire format for conformance, against a baseline of known failures

inputs:
  command:
    description: The adapter, as a shell would read it
    required: true
  baseline:
    description: A file of known failures
    default: ""
  flags:
    description: Further flags for `wirecheck test`, as a shell would read them
    default: ""
  working-directory:
    description: Where the command runs
    default: .

outputs:
  record:
    description: The path of the run record
    value: ${{ steps.test.outputs.record }}
  site:
    description: The folder of the report
    value: ${{ steps.test.outputs.site }}

runs:
  using: composite
  steps:
    - name: Install wirecheck, unless it is there
      shell: bash
      run: command -v wirecheck || cargo install --locked --path "$GITHUB_ACTION_PATH/harness"
    - name: Run the suite
      id: test
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      env:
        COMMAND: ${{ inputs.command }}
        BASELINE: ${{ inputs.baseline }}
        FLAGS: ${{ inputs.flags }}
      run: bash "$GITHUB_ACTION_PATH/.github/action.sh"
