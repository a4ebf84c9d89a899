[assembly: Suite(
    "bbob-small",
    "1.0",
    "COCO's 24 noiseless functions in 5 and 10 dimensions, with instances 1 to 3.",
    """
    [{ "use": "bbob", "vary": {
        "function": [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24],
        "dimension": [5, 10],
        "instance": [1, 2, 3] } }]
    """)]

[assembly: Suite(
    "bbob-noisy-small",
    "1.0",
    "COCO's 30 noisy functions in 2 and 5 dimensions, with instances 1 and 2.",
    """
    [{ "use": "bbob-noisy", "vary": {
        "function": [101, 102, 103, 104, 105, 106, 107, 108, 109, 110, 111, 112, 113, 114, 115,
                     116, 117, 118, 119, 120, 121, 122, 123, 124, 125, 126, 127, 128, 129, 130],
        "dimension": [2, 5],
        "instance": [1, 2] } }]
    """)]

[assembly: Suite(
    "bbob-mixint-small",
    "1.0",
    "COCO's 24 mixed-integer functions in 5 and 10 dimensions, with instances 1 and 2.",
    """
    [{ "use": "bbob-mixint", "vary": {
        "function": [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24],
        "dimension": [5, 10],
        "instance": [1, 2] } }]
    """)]
