FROM python:3.11-slim

# Visitors already share the cores; more threads in each solve only slow them.
ENV OPENBLAS_NUM_THREADS=1 PYTHONUNBUFFERED=1

COPY . /src
RUN pip install --no-cache-dir /src && useradd --create-home lab
USER lab
WORKDIR /home/lab

EXPOSE 8501
CMD ["standby-lab", "--host", "0.0.0.0", "--port", "8501", "--no-browser"]
