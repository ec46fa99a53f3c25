/** The source of a Mercurial extension that runs many commands. Starting hg takes far longer than most of them. */
export const HG_BATCH = `
import base64
import json
import os
import shutil

from mercurial import dispatch, error, registrar

# Later versions moved it.
request = getattr(dispatch, "request", None) or dispatch.main_script.request

cmdtable = {}


@registrar.command(cmdtable)(b"batch", norepo=True)
def batch(ui):
    """carry out the JSON list of actions on standard input"""
    for action in json.loads(ui.fin.read()):
        if "args" in action:
            args = [os.fsencode(arg) for arg in action["args"]]
            if (dispatch.dispatch(request(args)) or 0) not in action["codes"]:
                raise error.Abort(b"failed: hg " + b" ".join(args))
            continue
        path = action["path"]
        if "content" in action:
            os.makedirs(os.path.dirname(path), exist_ok=True)
            with open(path, "wb") as file:
                file.write(base64.b64decode(action["content"]))
        elif os.path.isdir(path):
            shutil.rmtree(path)
        else:
            os.remove(path)
`;
