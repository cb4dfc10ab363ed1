#!/bin/bash
echo "${HOME}"
